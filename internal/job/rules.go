package job

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/go-playground/validator/v10"

	"github.com/rbialm/rbialm/internal/alco/study"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/sample"
	"github.com/rbialm/rbialm/internal/templating"
)

// Invalid is an option that breaks a rule.
type Invalid struct {
	Flag, Field string // its names on the command line and in the API
	// Problem follows its name in a sentence.
	Problem string
	// Code, if set, is that of the finding which the API gives for it as a fault of the input.
	Code string
	// Cause is why its file could not be read, if that is the problem.
	Cause error
}

func (e *Invalid) Error() string { return e.Flag + " " + e.Problem }

func (e *Invalid) Unwrap() error { return e.Cause }

// invalid names an option by the Go name of its field in a request.
func invalid(request any, name, format string, args ...any) *Invalid {
	tag := tagOf(request, name)
	field, _, _ := strings.Cut(tag.Get("json"), ",")
	return &Invalid{Flag: tag.Get("flag"), Field: field, Problem: fmt.Sprintf(format, args...)}
}

func unreadable(request any, name string, cause error) *Invalid {
	e := invalid(request, name, "cannot be used: %v", cause)
	e.Cause = cause
	return e
}

func tagOf(request any, name string) reflect.StructTag {
	field, _ := reflect.Indirect(reflect.ValueOf(request)).Type().FieldByName(name)
	return field.Tag
}

// rule is one of our own, beside validator's.
type rule struct {
	holds func(reflect.Value) bool
	takes func() string
	code  string
}

var rules = map[string]rule{
	"regime": {
		holds: func(v reflect.Value) bool { return slices.Contains(catalog.IDs(), v.String()) },
		takes: func() string { return "one of: " + strings.Join(catalog.IDs(), ", ") },
	},
	"form": {
		holds: func(v reflect.Value) bool { return slices.Contains(FormIDs(), formID(v.String())) },
		takes: func() string { return "a form's id (choose among: " + strings.Join(FormIDs(), ", ") + ")" },
		code:  "form.unknown",
	},
	"setting": {
		holds: func(v reflect.Value) bool { return strings.Index(v.String(), "=") > 0 },
		takes: func() string { return "key=value, such as as_of=2026-03-31" },
	},
	"currency": {
		holds: func(v reflect.Value) bool { _, known := templating.ParseCurrency(v.String()); return known },
		takes: func() string { return "a code such as USD, or OTHER" },
	},
	"confidence": {
		holds: func(v reflect.Value) bool {
			return v.Float() >= study.LeastConfidence && v.Float() <= study.MostConfidence
		},
		takes: func() string {
			return fmt.Sprintf("a per cent from %d to %g", study.LeastConfidence, study.MostConfidence)
		},
		code: "study.confidence",
	},
	"rows": {
		holds: func(v reflect.Value) bool { return v.Int() >= sample.LeastRows },
		takes: func() string { return fmt.Sprintf("a count of at least %d", sample.LeastRows) },
	},
}

// unsaved is the rule of an option that is not for a saved result. Its parameter lists the fields of the books.
func unsaved(field validator.FieldLevel) bool {
	return field.Field().Len() == 0 || !slices.ContainsFunc(strings.Fields(field.Param()), func(name string) bool {
		files, _ := field.Parent().FieldByName(name).Interface().([]File)
		return IsSavedResult(files)
	})
}

var checker = sync.OnceValue(func() *validator.Validate {
	v := validator.New(validator.WithRequiredStructEnabled())
	err := v.RegisterValidation("unsaved", unsaved)
	for name, r := range rules {
		err = errors.Join(err, v.RegisterValidation(name, func(field validator.FieldLevel) bool { return r.holds(field.Field()) }))
	}
	if err != nil {
		panic(err) // a rule has no name
	}
	return v
})

// Check applies a request's rules, and gives an [*Invalid] for the first that is broken. Every job calls it before
// it runs.
func Check(request any) error {
	err := checker().Struct(request)
	broken, ok := errors.AsType[validator.ValidationErrors](err)
	if !ok {
		return err
	}
	name, _, _ := strings.Cut(broken[0].StructField(), "[")
	takes := tagOf(request, name).Get("takes")
	own, isOwn := rules[broken[0].Tag()]
	if isOwn {
		takes = own.takes()
	}
	e := invalid(request, name, "%s", problem(broken[0], takes))
	if !reflect.ValueOf(broken[0].Value()).IsZero() { // an option that is left out makes a malformed request
		e.Code = own.code
	}
	return e
}

func problem(broken validator.FieldError, takes string) string {
	switch tag := broken.Tag(); {
	case tag == "unsaved":
		return "is not for a saved result, which is computed already; give it for the other book alone"
	case strings.HasPrefix(tag, "excluded_without"):
		return "is about the book, and no book is given"
	case strings.HasPrefix(tag, "required"), broken.Value() == "":
		return "is required, and takes " + takes
	default:
		return "cannot be " + finding.Quote(fmt.Sprint(broken.Value())) + "; it takes " + takes
	}
}

// FormIDs lists the forms of all regimes.
var FormIDs = sync.OnceValue(func() []string {
	var ids []string
	for _, r := range catalog.All(form.Standard) {
		for _, id := range r.Choices() {
			if !slices.Contains(ids, id) {
				ids = append(ids, id)
			}
		}
	}
	return ids
})

func formID(typed string) string { return strings.ToLower(strings.TrimSpace(typed)) }

func formIDs(typed []string) (ids []string) {
	for _, id := range typed {
		ids = append(ids, formID(id))
	}
	return ids
}

// settingsOf reads overrides, of which the last for a key stands.
func settingsOf(typed []string) map[string]string {
	settings := map[string]string{}
	for _, setting := range typed {
		key, value, _ := strings.Cut(setting, "=")
		settings[key] = value
	}
	return settings
}
