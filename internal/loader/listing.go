package loader

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/a1"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// columnRole is what a caption stands for.
type columnRole struct {
	kind   roleKind
	field  book.Field
	fact   book.Fact
	rank   rank
	period periodUnit // of a tenure, if Mapping gives it
	order  string     // of dates, dmy, mdy or ymd, if Mapping gives it
	blank  bool       // Mapping ignores it only while it holds nothing
}

type roleKind uint8

const (
	unknownColumn roleKind = iota
	fieldColumn
	codeColumn // GL or product codes, for Mapping
	debitColumn
	creditColumn
	markColumn // Dr or Cr, beside an unsigned amount
	unitColumn // days or months, beside the number of its field
	ignoredColumn
	factRole // a book.Fact, by its own name or as Mapping says
)

// rank is how surely a caption names its field.
type rank uint8

const (
	loose rank = iota
	usual
	own
	mapped
)

func fieldRole(f book.Field, r rank) columnRole {
	return columnRole{kind: fieldColumn, field: f, rank: r}
}

const codeCaptions = "GL, GL Code, GL No, GL Head, GL Account, GL Sub Head, GL Sub Head Code, Ledger Code, Product Code, Product ID, Scheme Code"

var columnRoles = func() names[columnRole] {
	roles := names[columnRole]{}
	for f := range book.FieldCount {
		for r, captions := range [...]string{loose: fieldSpecs[f].loose, usual: fieldSpecs[f].aliases, own: f.String()} {
			roles.add(fieldRole(f, rank(r)), withPeriodUnits(f, commaList(captions))...)
		}
	}
	for _, f := range timeFields {
		roles.add(unitRole(f, own), f.String()+" unit")
	}
	roles.add(columnRole{kind: codeColumn}, commaList(codeCaptions)...)
	roles.add(columnRole{kind: debitColumn}, "debit balance", "debit amount")
	roles.add(columnRole{kind: creditColumn}, "credit balance", "credit amount")
	roles.add(columnRole{kind: markColumn}, "Dr/Cr indicator", "Dr/Cr flag", "D/C", "DRCR", "CRDR", "Dr/Cr ind", "DRCR ind", "DRCR flag", "D/C flag", "D/C indicator")
	for name, kind := range map[string]roleKind{"code": codeColumn, "debit": debitColumn, "credit": creditColumn, "Dr/Cr": markColumn} {
		roles.add(columnRole{kind: kind, rank: own}, name)
	}
	return roles
}()

// listing is a table of positions, of bucketed amounts or of ledger balances, with its columns worked out.
type listing struct {
	*frame
	origin              book.Origin
	roles               []columnRole // by column
	fields              []book.Field // that have a column, besides the head and the amount
	facts               []factColumn
	optionalFields      book.FieldSet // of the optional columns
	keys                []int         // the columns that may give the head
	debit, credit, mark int           // columns, or -1
	asOf                calendar.Date
	account             int // an unread column that looks to number the accounts, or -1
	filters             []filter
	until               int // the last row before the next table on the sheet
	buckets             []bucketColumn
	blankOutline        outline
	unread              []unreadColumn
	statement, rowTotal int // columns of a Buckets table, or -1

	codeRules    []*rule
	sheetRules   []*rule // the sheet's own, then the one for all sheets
	either       eitherSide
	namedHead    book.Head // that the sheet's name gives
	declared     bool      // the book says that it holds positions
	ledger       bool
	othersWorded bool // its first row has words, so a row of bare figures stands out
	numbered     bool // most of its rows have an id, so one that has none stands out
	stale        bool // its title or name is of another date
	inRupees     bool // a title gives its unit in rupees
	inLocal      bool // the amount's caption speaks of the local currency
	crIsCrore    bool // in a number format
	broken       bool // its header has a fault, so its rows are not read
}

// is reports whether a sheet named in Mapping or Settings is this region.
func (r *region) is(key string) bool {
	return key == sheetKey(r.bounds.Name) || key == sheetKey(r.sheet.Name)
}

func (b *Book) roleOf(r *region, caption string) columnRole {
	role, _ := columnRoles.find(caption)
	if role.kind == fieldColumn && isMoney(role.field) && isShare(caption) {
		role = columnRole{}
	}
	if len(b.mapping.columns) == 0 {
		return role
	}
	key := parse.Key(caption)
	for _, rule := range b.mapping.columns {
		if (rule.caption == key && rule.sheet == "") || (rule.fitsDated(caption) && (rule.sheet == "" || r.is(rule.sheet))) {
			role = rule.role
		} else if rule.caption == key && r.is(rule.sheet) {
			return rule.role
		}
	}
	return role
}

// shape is what a row of captions offers.
type shape struct {
	fields                    book.FieldSet
	firm                      book.FieldSet // named by more than a loose alias
	code, debit, credit       bool
	buckets, points, captions int
}

func (s shape) has(f book.Field) bool { return s.fields.Has(f) }
func (s shape) hasAmount() bool       { return s.has(book.FieldAmount) || (s.debit && s.credit) }

func (b *Book) shapeOf(r *region, captions []string) (s shape) {
	for _, caption := range captions {
		if !strings.ContainsFunc(caption, unicode.IsLetter) {
			continue
		}
		s.captions++
		switch role := b.roleOf(r, caption); role.kind {
		case fieldColumn:
			if !s.has(role.field) && (role.rank > loose || !sideFields.Has(role.field)) {
				s.points++
			}
			if s.fields.Add(role.field); role.rank > loose {
				s.firm.Add(role.field)
			}
		case codeColumn, debitColumn, creditColumn:
			s.code, s.debit, s.credit = s.code || role.kind == codeColumn, s.debit || role.kind == debitColumn, s.credit || role.kind == creditColumn
			s.points++
		case unknownColumn:
			if isBucketCaption(caption) {
				s.buckets++
			}
		}
	}
	return s
}

// findListing looks for a header that scores. The listing's columns are not yet bound.
func (b *Book) findListing(r *region, score func(shape) int) *listing {
	f := r.findHeader(func(caption string) bool {
		return b.roleOf(r, caption).kind != unknownColumn || isBucketCaption(caption)
	},
		func(captions []string) int { return score(b.shapeOf(r, captions)) })
	if f == nil {
		return nil
	}
	l := &listing{frame: f, origin: book.Origin{Sheet: r.sheet.Name}, debit: -1, credit: -1, mark: -1, statement: -1, rowTotal: -1, account: -1, until: math.MaxInt}
	for i := range l.origin.Columns {
		l.origin.Columns[i] = -1
	}
	for _, rule := range b.mapping.codes {
		if rule.sheet == "" || r.is(rule.sheet) {
			l.codeRules = append(l.codeRules, rule)
		}
	}
	for _, rule := range b.mapping.sheets {
		if rule.sheet == "" {
			l.sheetRules = append(l.sheetRules, rule)
		} else if r.is(rule.sheet) {
			l.sheetRules = slices.Insert(l.sheetRules, 0, rule)
		}
	}
	return l
}

// scorePositions wants an amount and one more known column.
func scorePositions(s shape) int {
	if !s.hasAmount() || s.points < 2 {
		return 0
	}
	return s.points
}

// bind gives each field its column, and reports what is in doubt.
func (b *Book) bind(l *listing, found *finding.List) {
	l.asOf = b.Settings.AsOf
	l.either = eitherSideOf(namesOfEitherSide(b.Settings.Regime), l.bounds.Name, l.captions)
	var faults finding.List
	l.nameBlankColumns()
	b.checkLayout(l, &faults)
	l.bindFilters(b)
	l.roles, l.dateOrders = make([]columnRole, len(l.captions)), make([]string, len(l.captions))
	for column, caption := range l.captions {
		role := b.roleOf(l.region, caption)
		if role.kind == fieldColumn && role.rank != mapped {
			role = l.borneOut(column, role)
		}
		if role.kind == unknownColumn && slices.ContainsFunc(l.codeRules, func(r *rule) bool { return r.column != "" && r.column == parse.Key(caption) }) {
			role.kind = codeColumn
		}
		if role.kind == fieldColumn && role.rank != mapped && otherDate(caption, b.Settings.AsOf) != 0 {
			role.rank = loose // last year's balance gives way to this year's
		}
		l.roles[column], l.dateOrders[column] = role, role.order
	}
	l.settleDueDate(b.Settings.AsOf)
	l.pairTenures()
	if !isMapped(&b.Settings) {
		l.settlePrincipal(b, &faults)
		l.guessUnits(b)
		l.guessRoles(&faults)
		l.guessProduct()
	}
	for f := range book.FieldCount {
		l.bindField(f, &faults)
	}
	l.bindUnits()
	l.bindOptional()
	l.bindKeys()
	if isMapped(&b.Settings) {
		l.namedHead = 0
	}
	l.bindSides(&faults)
	if l.buckets != nil {
		l.bindBuckets(&faults)
	}
	for column, role := range l.roles {
		if isMoney(role.field) && slices.Contains(l.optional, column) && !isMapped(&b.Settings) {
			b.setOptionalUnit(l, column)
		} else if role.kind == debitColumn || role.kind == creditColumn || (role.kind == fieldColumn && isMoney(role.field)) ||
			column == l.rowTotal || slices.ContainsFunc(l.buckets, func(b bucketColumn) bool { return b.column == column }) {
			b.setUnit(l.frame, column, &faults)
		}
	}
	l.checkTitles(&faults)
	l.checkUnits(&faults)
	l.checkExpected(&b.Settings, &faults)
	l.checkDates(b.Settings.AsOf, &faults)
	l.dropSigns(&faults)
	l.setCurrency(&b.Settings, &faults)
	l.checkContents(&faults)
	b.bindFacts(l)
	if !faults.HasErrors() {
		l.listUnread()
	}
	l.account = l.findAccount()
	l.numbered, l.crIsCrore = l.hasNumberedIDs(), l.showsCrore()
	l.othersWorded = len(l.below) > 0 && slices.ContainsFunc(l.within(&l.below[0]), func(cell table.Cell) bool {
		_, isFigure := parse.Number(parse.Clean(cell.Text), parse.Point)
		return !isFigure && strings.ContainsFunc(cell.Text, isLetter)
	})
	l.blankOutline = l.newOutline()
	l.broken = faults.HasErrors()
	found.Merge(&faults)
}

// nameBlankColumns calls a column that has values and no caption by its letter, so that findings and Mapping can name it.
func (l *listing) nameBlankColumns() {
	if l.buckets != nil {
		return
	}
	isFull := func(column int) bool { return 2*len(l.values(column)) > len(l.below) }
	for l.sheet.Delimiter == 0 && isFull(len(l.captions)) { // a workbook's row ends at its last caption
		l.captions, l.units, l.currencies = append(l.captions, ""), append(l.units, 0), append(l.currencies, "")
	}
	for column, caption := range l.captions {
		if caption == "" && isFull(column) {
			l.captions[column] = letterCaption(column)
		}
	}
}

func letterCaption(column int) string { return "Column " + strings.TrimSuffix(a1.Cell(1, column), "1") }

func isMoney(f book.Field) bool {
	_, isAmount := new(book.Position).Pointer(f).(*money.Amount)
	return isAmount || f == book.FieldAmount
}

func (l *listing) bindField(f book.Field, found *finding.List) {
	var rivals []int
	for column, role := range l.roles {
		if role.kind == fieldColumn && role.field == f {
			rivals = append(rivals, column)
		}
	}
	if len(rivals) == 0 {
		return
	}
	slices.SortStableFunc(rivals, func(a, b int) int {
		optional := map[bool]int{true: 1}
		return cmp.Or(cmp.Compare(l.roles[b].rank, l.roles[a].rank), optional[l.isOptional(a)]-optional[l.isOptional(b)])
	})
	best := rivals[0]
	_, isText := new(book.Position).Pointer(f).(*string)
	onlyNames := (isText && f != book.FieldEntity && f != book.FieldRating && f != book.FieldCountry) || (f == book.FieldHead && l.roles[best].rank == loose)
	l.origin.Columns[f] = best
	for _, column := range rivals[1:] {
		ours, theirs := l.roles[best].rank, l.roles[column].rank
		optional := theirs != mapped && l.isOptional(column)
		givesWay := theirs < ours && (ours == mapped || theirs == loose || f != book.FieldAmount)
		switch l.roles[column] = (columnRole{kind: ignoredColumn}); {
		case onlyNames || (f == book.FieldHead && theirs == loose): // judged by what it holds, like any other
		case optional:
			l.unread = append(l.unread, unreadColumn{column: column, rival: true, late: true, lostFor: f, speaks: saysSomething})
		case givesWay:
			l.unread = append(l.unread, unreadColumn{column: column, doubt: l.passedOverFor(f), rival: true})
		default:
			found.Errorf(l.place(l.headerRow, column), "column.ambiguous", "Columns %s and %s both look like the %s. Say which in Mapping, with a row that has its caption under \"column\" and %[3]s under \"field\". If each has a part of it, add them up in one column.",
				quoted(l.captions[best]), quoted(l.captions[column]), f)
		}
	}
	if f == book.FieldCountry {
		l.origin.BareCountry = l.roles[best].rank == own
	}
	if f != book.FieldHead && f != book.FieldAmount {
		l.fields = append(l.fields, f)
	}
}

func (l *listing) bindKeys() {
	if column := l.origin.Columns[book.FieldHead]; column >= 0 {
		l.keys = append(l.keys, column)
	}
	for column, role := range l.roles {
		named := slices.ContainsFunc(l.codeRules, func(r *rule) bool { return r.column != "" && r.column == parse.Key(l.captions[column]) })
		if (role.kind == codeColumn || (named && role.kind == fieldColumn)) && !slices.Contains(l.keys, column) {
			l.keys = append(l.keys, column)
		}
	}
	coded := slices.ContainsFunc(l.roles, func(r columnRole) bool { return r.kind == codeColumn })
	if column := l.origin.Columns[book.FieldProduct]; column >= 0 && !slices.Contains(l.keys, column) && (len(l.keys) == 0 || len(l.codeRules) > 0) {
		l.keys = append(l.keys, column)
	}
	if l.origin.Columns[book.FieldHead] < 0 && (!coded || len(l.codeRules) == 0) {
		if l.namedHead, _ = l.either.head(l.bounds.Name); l.namedHead == 0 {
			l.namedHead, _ = l.either.head(l.sheet.Name)
		}
	}
}

// bindSides finds a pair of debit and credit columns. Beside an amount, they are turnover and not balances.
func (l *listing) bindSides(found *finding.List) {
	hasAmount := l.origin.Columns[book.FieldAmount] >= 0
	for column, role := range l.roles {
		bound := map[roleKind]*int{debitColumn: &l.debit, creditColumn: &l.credit, markColumn: &l.mark}[role.kind]
		switch {
		case bound == nil:
		case hasAmount != (role.kind == markColumn):
			l.roles[column] = columnRole{kind: ignoredColumn}
		case *bound >= 0:
			found.Errorf(l.place(l.headerRow, column), "column.ambiguous", "Columns %s and %s mean the same. Rename or remove one.", quoted(l.captions[*bound]), quoted(l.captions[column]))
		default:
			*bound = column
		}
	}
	if !hasAmount {
		l.origin.Columns[book.FieldAmount] = l.debit
	}
}

// hasHeads reports whether anything could give the rows a head.
func (l *listing) hasHeads() bool {
	return len(l.keys) > 0 || l.namedHead != 0 || slices.ContainsFunc(l.sheetRules, func(r *rule) bool { return r.head != 0 })
}

// scoreAmount wants only a column that is surely the amount.
func scoreAmount(s shape) int {
	if s.firm.Has(book.FieldAmount) {
		return 1
	}
	return 0
}
