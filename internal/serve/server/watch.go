package server

import (
	"context"
	"errors"
	"fmt"
	"time"
)

// watch reloads the data when its files have changed and then stayed the same
// for a moment. Polling works alike on every system, file system and editor.
func (s *Server) watch(ctx context.Context) {
	tried := s.Dataset().Stamp()
	last := tried
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(s.poll):
		}
		now := s.Dataset().CurrentStamp()
		if now != tried {
			s.health.fallBehind(reloading)
		} else if now == s.Dataset().Stamp() { // also if a change was undone
			s.health.catchUp()
		} else {
			s.health.fallBehind(reloadFailed)
		}
		if now == tried || now != last {
			last = now
			continue
		}
		switch err := s.load(ctx); {
		case ctx.Err() != nil:
			return
		case err != nil:
			tried = now
			s.health.fallBehind(reloadFailed)
			s.config.Log(fmt.Errorf("%w\nstill serving the data as it was before", err))
		default:
			tried = s.Dataset().Stamp()
			s.config.Log(errors.New("reloaded the data"))
		}
	}
}
