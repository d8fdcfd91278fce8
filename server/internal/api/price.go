package api

import (
	"context"
	"io"
	"net/http"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/report"
)

var priceCSVRoute = route{
	id: "priceCSV", method: http.MethodPost, path: prefix + "/price/csv",
	summary: "List every position's transfer rate, as a CSV file. The spreads are among the reports of /compute.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaForm, bookForm{}}, gives: content{media: mediaCSV}, faults: engine.Pricing{},
	run: func(ctx context.Context, c *call) (reply, error) {
		book, err := c.uploadedBook(ctx)
		if err != nil {
			return reply{}, err
		}
		pricing, err := engine.Price(ctx, book.src, book.options)
		if err != nil {
			return reply{}, err
		}
		if pricing.Failed() {
			return c.judged(pricing.Findings, pricing)
		}
		return c.list("transfer-rates.csv", func(w io.Writer) error { return report.WriteTransferRates(ctx, w, pricing) })
	},
}
