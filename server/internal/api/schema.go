package api

import (
	"path"
	"reflect"
	"strings"
	"time"

	"github.com/rbialm/rbialm/internal/job"
	"github.com/rbialm/rbialm/internal/templating"
)

type object = map[string]any

// schemas turns Go types into JSON schemas by the rules of encoding/json. A doc tag gives a field's description.
type schemas struct {
	named map[string]object
	names map[reflect.Type]string
}

func newSchemas() *schemas {
	return &schemas{named: map[string]object{}, names: map[reflect.Type]string{}}
}

func (s *schemas) of(t reflect.Type) object {
	switch kind := t.Kind(); {
	case t == reflect.TypeFor[time.Time]():
		return object{"type": "string", "format": "date-time"}
	case t == reflect.TypeFor[templating.Draft]():
		return s.of(reflect.TypeOf(templating.Templates.EmptyDraft()))
	case t == reflect.TypeFor[job.File]():
		return object{"type": "string", "format": "binary"}
	case t == reflect.TypeFor[[]byte]():
		return object{"type": "string", "format": "byte"}
	case kind == reflect.Pointer:
		return s.of(t.Elem())
	case kind == reflect.Struct:
		return object{"$ref": "#/components/schemas/" + s.define(t)}
	case kind == reflect.Slice || kind == reflect.Array:
		return object{"type": "array", "nullable": kind == reflect.Slice, "items": s.of(t.Elem())}
	case kind == reflect.Map:
		return object{"type": "object", "nullable": true, "additionalProperties": s.of(t.Elem())}
	case kind == reflect.Interface:
		return object{"nullable": true}
	case kind == reflect.String:
		return object{"type": "string"}
	case kind == reflect.Bool:
		return object{"type": "boolean"}
	case kind == reflect.Float32 || kind == reflect.Float64:
		return object{"type": "number"}
	}
	return object{"type": "integer"}
}

// define names a struct for its package and type, since engine, grid and layout each have their own rows and sheets.
func (s *schemas) define(t reflect.Type) string {
	if name, known := s.names[t]; known {
		return name
	}
	name := path.Base(t.PkgPath()) + "." + strings.ToUpper(t.Name()[:1]) + t.Name()[1:]
	s.names[t] = name
	properties := object{}
	required := s.addFields(t, properties)
	s.named[name] = object{"type": "object", "properties": properties}
	if len(required) > 0 {
		s.named[name]["required"] = required
	}
	return name
}

// addFields describes a struct's fields, with those of the structs embedded in it, and lists the ones that are always there.
func (s *schemas) addFields(t reflect.Type, properties object) (required []string) {
	for field := range t.Fields() {
		key, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		optional, pointer := strings.Contains(options, "omit"), field.Type.Kind() == reflect.Pointer
		switch {
		case field.Anonymous && key == "" && pointer: // its fields are left out when it is nil
			s.addFields(field.Type.Elem(), properties)
		case field.Anonymous && key == "":
			required = append(required, s.addFields(field.Type, properties)...)
		case key != "" && key != "-":
			schema := s.of(sentAs(field))
			if doc := field.Tag.Get("doc"); doc != "" && schema["$ref"] == nil {
				schema["description"] = doc
			}
			if properties[key] = schema; pointer && !optional {
				properties[key] = object{"nullable": true, "allOf": []object{schema}}
			}
			if !optional {
				required = append(required, key)
			}
		}
	}
	return required
}

// sentAs gives the type of a field as it is sent. A form gives a job's numbers, and its lists with commas, as text.
func sentAs(field reflect.StructField) reflect.Type {
	kind := field.Type.Kind()
	if isNumber := kind == reflect.Int || kind == reflect.Float64; (isNumber && field.Tag.Get("flag") != "") || field.Tag.Get("form") == "commas" {
		return reflect.TypeFor[string]()
	}
	return field.Type
}
