package templating

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/rbialm/rbialm/internal/finding"
)

type junitCounts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"` // always 0: a file that cannot be read is a failure
	Skipped  int    `xml:"skipped,attr"`
}

type junitSuite struct {
	junitCounts
	Cases []junitCase `xml:"testcase"`
}

type junitCase struct {
	Class   string        `xml:"classname,attr"`
	Name    string        `xml:"name,attr"`
	Failure *junitOutcome `xml:"failure"`
	Skipped *junitOutcome `xml:"skipped"`
	Output  string        `xml:"system-out,omitempty"`
}

type junitOutcome struct {
	Message string `xml:"message,attr,omitempty"`
	Type    string `xml:"type,attr,omitempty"`
	Text    string `xml:",chardata"`
}

// WriteJUnit writes reports as JUnit XML: a suite for each file, and a case for each family of rules.
// Errors fail a case; warnings and notes are its output.
func WriteJUnit(w io.Writer, reports []*Report) error {
	document := struct {
		XMLName xml.Name `xml:"testsuites"`
		junitCounts
		Suites []junitSuite `xml:"testsuite"`
	}{junitCounts: junitCounts{Name: "rbialm validate"}}
	for _, r := range reports {
		suite := junitSuite{junitCounts: junitCounts{Name: r.File}}
		for _, check := range r.Checks {
			c := caseOf(r.File, check)
			for _, counts := range []*junitCounts{&suite.junitCounts, &document.junitCounts} {
				if counts.Tests++; c.Failure != nil {
					counts.Failures++
				} else if c.Skipped != nil {
					counts.Skipped++
				}
			}
			suite.Cases = append(suite.Cases, c)
		}
		document.Suites = append(document.Suites, suite)
	}
	text, err := xml.MarshalIndent(document, "", "  ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	}
	return err
}

func caseOf(file string, check Check) junitCase {
	c := junitCase{Class: file, Name: check.Label}
	for _, f := range check.Findings {
		line := fmt.Sprintf("%s: %s [%s]\n", f.Severity, f, f.Code)
		if f.Severity != finding.Error {
			c.Output += line
			continue
		}
		if c.Failure == nil {
			c.Failure = &junitOutcome{Message: f.String(), Type: f.Code}
		}
		c.Failure.Text += line
	}
	if reasons := strings.Join(check.NotChecked, "; "); check.Status == Skipped {
		c.Skipped = &junitOutcome{Message: reasons}
	} else if reasons != "" {
		c.Output += "not checked: " + reasons + "\n"
	}
	return c
}
