package api

import (
	"context"
	"io"
	"net/http"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/templates/bridge/report"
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
			return c.judged(finding.Convert[finding.Finding](pricing.Findings), pricing)
		}
		return c.list("transfer-rates.csv", func(w io.Writer) error { return report.WriteTransferRates(ctx, w, pricing) })
	},
}

// mostRates is what Excel takes in a minute or so.
const mostRates = 50_000

type gridRates struct {
	Rates    []engine.TransferRate `json:"rates" doc:"In the book's order; none if a finding is an error."`
	Findings []engine.Finding      `json:"findings"`
}

var gridPriceRoute = route{
	id: "priceGrid", method: http.MethodPost, path: prefix + "/grid/price",
	summary: "List every position's transfer rate, from an open workbook's cells, for up to 50,000 positions.",
	roles:   analysts, heavy: true, audited: true,
	takes: content{mediaJSON, gridBook{}}, gives: content{mediaJSON, gridRates{}}, faults: gridRates{},
	run: func(ctx context.Context, c *call) (reply, error) {
		var request gridBook
		src, err := c.decodeGrid(&request, &request)
		if err != nil {
			return reply{}, err
		}
		pricing, err := engine.Price(ctx, src, engine.Options{Settings: request.Settings})
		if err != nil {
			return reply{}, err
		}
		answer := gridRates{Rates: []engine.TransferRate{}, Findings: pricing.Findings}
		if !pricing.Failed() {
			err = pricing.Each(ctx, func(rate engine.TransferRate) error {
				if answer.Rates = append(answer.Rates, rate); len(answer.Rates) > mostRates {
					return refuse(http.StatusRequestEntityTooLarge, "limit.answer", "The pane lists up to 50,000 positions. Use the browser page, which gives them all as a file.")
				}
				return nil
			})
		}
		if err != nil {
			return reply{}, err
		}
		return c.judged(finding.Convert[finding.Finding](answer.Findings), answer)
	},
}
