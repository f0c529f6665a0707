package playground

import (
	"context"
	"errors"
	"net/http"

	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/serve/served"
	"github.com/sparql2dl/sparql2dl/source"
)

// mostDownloadBytes bounds a download, which is made whole before any of it is sent.
const mostDownloadBytes = 64 << 20

// download sends the whole result of a draft.
func (p *playground) download(w http.ResponseWriter, r *http.Request) error {
	asked, request, err := readQuestion(r)
	if err != nil {
		return err
	}
	var file boundedBuffer
	err = p.server.Run(r.Context(), request, func(ctx context.Context, q *served.Query) error {
		chosen, err := format.Parse(asked.Format)
		if err != nil {
			return err
		}
		if err := q.ReadTexts(ctx); err != nil {
			return err
		}
		plan, err := q.Compile(ctx)
		if err != nil {
			return err
		}
		result, err := plan.Run(ctx)
		if err := q.Job.Conclude(err); err != nil {
			return err
		}
		return result.Write(&file, chosen, chosen == format.CSV || chosen == format.TSV) // a spreadsheet will open these
	})
	if err != nil {
		return source.Span{}.Errorf("%s", p.server.Dataset().PathHider().Replace(err.Error()))
	}
	w.Header().Set("Content-Disposition", "attachment")
	send(w, "application/octet-stream", file.content)
	return nil
}

type boundedBuffer struct{ content []byte }

func (b *boundedBuffer) Write(p []byte) (int, error) {
	if len(b.content)+len(p) > mostDownloadBytes {
		return 0, errors.New("the result is too large to download here; sparql2dl query -o writes it")
	}
	b.content = append(b.content, p...)
	return len(p), nil
}
