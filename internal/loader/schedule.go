package loader

import (
	"cmp"
	"context"
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/cashflow"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
)

// schedule is the rows of Cashflows for one id.
type schedule struct {
	index  int
	at     finding.Place
	flows  []cashflow.Flow // in date order
	faulty bool
}

func (b *Book) readCashflows(ctx context.Context, found *finding.List) error {
	b.schedules = map[string]*schedule{}
	_, err := b.Read(ctx, "Cashflows", []Column{
		{Name: "id", Required: true, Aliases: commaList(fieldSpecs[book.FieldID].aliases)},
		{Name: "date", Kind: DateColumn, Required: true, Aliases: []string{"due date", "payment date", "flow date", "instalment date"}},
		{Name: "principal", Kind: AmountColumn, Aliases: []string{"principal amount", "principal due"}},
		{Name: "interest", Kind: AmountColumn, Aliases: []string{"interest amount", "interest due"}},
	}, found, func(r *Record) {
		id := r.Text("id")
		var flow cashflow.Flow
		var hasPrincipal, hasInterest bool
		flow.Date, _ = r.Date("date")
		flow.Principal, hasPrincipal = r.Amount("principal")
		flow.Interest, hasInterest = r.Amount("interest")
		switch {
		case flow.Principal < 0:
			r.reject(r.column("principal"), "amount.negative", "is negative. List repayments only, as positive amounts.")
		case flow.Interest < 0:
			r.reject(r.column("interest"), "amount.negative", "is negative. Give it as a positive amount.")
		case r.OK() && !hasPrincipal && !hasInterest:
			r.Errorf("date", "value.missing", "The payment has no principal or interest. Give them in columns with those names.")
		}
		s := b.schedules[id]
		if s == nil {
			s = &schedule{index: len(b.schedules), at: r.At("id")}
			b.schedules[id] = s
		}
		s.flows, s.faulty = append(s.flows, flow), s.faulty || !r.OK()
	})
	for _, s := range b.schedules {
		slices.SortStableFunc(s.flows, func(a, b cashflow.Flow) int { return cmp.Compare(a.Date, b.Date) })
	}
	return err
}

func principalOf(flows []cashflow.Flow) (sum money.Sum) {
	for _, flow := range flows {
		sum.Add(flow.Principal)
	}
	return sum
}

// attachFlows gives a position its rows of Cashflows.
func (r *rowReader) attachFlows(p *book.Position) {
	s := r.book.schedules[p.ID]
	listed := p.Repayment == cashflow.Schedule
	if s == nil || (!listed && !p.Head.OnBalanceSheet() && !p.Head.Derivative() && !s.repays(p.Amount)) {
		if listed {
			r.failAt(p, book.FieldRepayment, "cashflows.missing", "The repayment is by schedule, but Cashflows has no rows for id %s. Add them, or change the repayment.", quoted(p.ID))
		}
		return // an undrawn limit may share its loan's id
	}
	r.claimed[s.index].Store(true)
	switch future := s.after(r.settings); {
	case s.faulty:
		r.faults++
		return
	case !listed && p.Has(book.FieldRepayment) && r.peek(r.origin.Columns[book.FieldRepayment]) != "":
		r.failAt(p, book.FieldRepayment, "cashflows.conflict", "Cashflows has rows for id %s, but its repayment is not schedule. Change the repayment, or remove the rows.", quoted(p.ID))
		return
	case s.repays(p.Amount):
		p.Flows = s.flows
	case len(future) > 0 && principalOf(future) == sumOf(p.Amount):
		p.Flows = future
		r.found.Notef(s.at, "cashflows.past", "The payments of id %s up to the reporting date are taken as made, since the later ones add up to its amount.", quoted(p.ID))
	default:
		r.failAt(p, book.FieldAmount, "cashflows.sum", "The amount is %s, but the principal in Cashflows for id %s adds up to %s. Make them agree.",
			p.Amount, quoted(p.ID), money.Grouped(principalOf(s.flows).Decimal().StringFixed(2)))
		return
	}
	last := p.Flows[len(p.Flows)-1].Date
	if p.Maturity != 0 && last > p.Maturity {
		r.failAt(p, book.FieldMaturity, "cashflows.late", "Cashflows has a payment for id %s on %s, after its maturity. Mend one of the dates.", quoted(p.ID), last.Long())
	}
	p.Maturity, p.Repayment = cmp.Or(p.Maturity, last), cashflow.Schedule
	p.Given = p.Given.With(book.Fields(book.FieldMaturity, book.FieldRepayment))
}

func sumOf(a money.Amount) (sum money.Sum) {
	sum.Add(a)
	return sum
}

func (s *schedule) after(settings *book.Settings) []cashflow.Flow {
	i := slices.IndexFunc(s.flows, func(f cashflow.Flow) bool { return f.Date > settings.AsOf })
	if i < 0 {
		return nil
	}
	return s.flows[i:]
}

func (s *schedule) repays(a money.Amount) bool { return principalOf(s.flows) == sumOf(a) }
