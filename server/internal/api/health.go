package api

import (
	"context"
	"net/http"
)

type health struct {
	Status string `json:"status"`
}

var healthRoute = route{
	id: "health", method: http.MethodGet, path: "/healthz", summary: "Whether the process is alive.",
	gives: content{mediaJSON, health{}},
	run:   func(context.Context, *call) (reply, error) { return ok(health{"ok"}) },
}

var readyRoute = route{
	id: "ready", method: http.MethodGet, path: "/readyz", summary: "Whether to send work here: 503 once shutdown has begun.",
	gives: content{mediaJSON, health{}},
	run: func(_ context.Context, c *call) (reply, error) {
		if c.Stopping.Err() != nil {
			return reply{}, refuse(http.StatusServiceUnavailable, "service.stopping", "The service is shutting down.")
		}
		return ok(health{"ok"})
	},
}
