package api

import (
	"bytes"
	"context"
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/common/expfmt"

	"github.com/rbialm/rbialm/server/internal/admit"
)

// metrics are labelled by route and status only: they are served without a token.
type metrics struct {
	registry *prometheus.Registry
	requests *prometheus.CounterVec
	seconds  *prometheus.HistogramVec
}

func newMetrics(slots *admit.Slots) *metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	add := promauto.With(registry)
	add.NewGaugeFunc(prometheus.GaugeOpts{Name: "rbialm_runs_working", Help: "Runs at work now."},
		func() float64 { working, _ := slots.Load(); return float64(working) })
	add.NewGaugeFunc(prometheus.GaugeOpts{Name: "rbialm_runs_waiting", Help: "Runs that wait for a turn."},
		func() float64 { _, waiting := slots.Load(); return float64(waiting) })
	return &metrics{
		registry: registry,
		requests: add.NewCounterVec(prometheus.CounterOpts{Name: "rbialm_requests_total", Help: "Requests answered."}, []string{"route", "status"}),
		seconds: add.NewHistogramVec(prometheus.HistogramOpts{
			Name: "rbialm_request_seconds", Help: "Time to answer, with the upload and the wait for a turn.",
			Buckets: []float64{0.01, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 15, 60, 300},
		}, []string{"route"}),
	}
}

func (m *metrics) observe(r route, status int, took time.Duration) {
	m.requests.WithLabelValues(r.id, strconv.Itoa(status)).Inc()
	m.seconds.WithLabelValues(r.id).Observe(took.Seconds())
}

var metricsRoute = route{
	id: "metrics", method: http.MethodGet, path: "/metrics", summary: "Prometheus metrics.",
	gives: content{media: mediaText},
	run: func(_ context.Context, c *call) (reply, error) {
		families, err := c.metrics.registry.Gather()
		var text bytes.Buffer
		for _, family := range families {
			if _, err := expfmt.MetricFamilyToText(&text, family); err != nil {
				return reply{}, err
			}
		}
		return reply{status: http.StatusOK, media: string(expfmt.NewFormat(expfmt.TypeTextPlain)), body: text.Bytes()}, err
	},
}
