package server

import (
	"errors"
	"fmt"
	"net/http"

	"github.com/sparql2dl/sparql2dl/internal/data/remote"
	"github.com/sparql2dl/sparql2dl/source"
)

// A refusal is an error that knows its HTTP status.
type refusal struct {
	status int
	error
}

func statusError(status int, format string, args ...any) error {
	return refusal{status, fmt.Errorf(format, args...)}
}

// Explain returns the status and the message for an error.
func Explain(err error) (status int, message string) {
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return http.StatusRequestEntityTooLarge, fmt.Sprintf("the request is larger than the limit of %d bytes; the server's --max-body sets it", tooLarge.Limit)
	}
	return statusOf(err), err.Error()
}

func statusOf(err error) int {
	if r, ok := errors.AsType[refusal](err); ok {
		return r.status
	}
	switch {
	case has[*remote.Error](err):
		return http.StatusBadGateway
	case has[*source.Diagnostic](err):
		return http.StatusBadRequest
	}
	return http.StatusInternalServerError
}

func has[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

func fail(w http.ResponseWriter, err error) {
	status, message := Explain(err)
	if errors.Is(err, errBusy) {
		w.Header().Set("Retry-After", "1")
	}
	http.Error(w, message, status)
}
