// Package dtstest checks, for tests, that .d.ts files declare the JSON that Go types
// encode to: the same fields, optional in the same places, and of the same types.
package dtstest

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// Declarations are those of some .d.ts files.
type Declarations struct {
	// Members has a value of each type that a field of interface type may hold, in the
	// order of the union that declares it.
	Members []any

	tb     testing.TB
	types  map[string]*tsType
	faults []string
}

// Read reads some .d.ts files.
func Read(tb testing.TB, files ...string) *Declarations {
	tb.Helper()
	d := &Declarations{tb: tb, types: make(map[string]*tsType)}
	for _, file := range files {
		parse(d.readFile(file), d.types)
	}
	return d
}

func (d *Declarations) readFile(name string) string {
	data, err := os.ReadFile(name)
	if err != nil {
		d.tb.Fatal(err)
	}
	return string(data)
}

// Check fails the test wherever the named declaration and the type of value differ.
func (d *Declarations) Check(name string, value any) {
	d.tb.Helper()
	for _, fault := range d.differences(name, value) {
		d.tb.Error(fault)
	}
}

func (d *Declarations) differences(name string, value any) []string {
	d.faults = nil
	d.compare(name, reflect.TypeOf(value), &tsType{name: name})
	return d.faults
}

func (d *Declarations) faultf(path, format string, args ...any) {
	d.faults = append(d.faults, path+": "+fmt.Sprintf(format, args...))
}

// alternatives resolves names, and flattens unions.
func (d *Declarations) alternatives(t *tsType) (all []*tsType) {
	if declared := d.types[t.name]; declared != nil {
		return d.alternatives(declared)
	}
	if t.name != union {
		return []*tsType{t}
	}
	for _, part := range t.parts {
		all = append(all, d.alternatives(part)...)
	}
	return all
}

// forms has the TypeScript for each kind of Go type that the pages are sent.
var forms = map[reflect.Kind]string{
	reflect.Bool: "boolean", reflect.String: "string",
	reflect.Int: "number", reflect.Int64: "number", reflect.Uint8: "number",
	reflect.Slice: array, reflect.Map: record, reflect.Struct: object,
}

func (d *Declarations) compare(path string, goType reflect.Type, t *tsType) {
	choices := d.alternatives(t)
	kind := goType.Kind()
	if kind == reflect.Pointer || kind == reflect.Slice || kind == reflect.Map {
		choices = slices.DeleteFunc(choices, func(t *tsType) bool { return t.name == "null" })
	}
	switch {
	case kind == reflect.Pointer:
		d.compare(path, goType.Elem(), &tsType{name: union, parts: choices})
	case kind == reflect.Interface && len(choices) == len(d.Members):
		for i, member := range d.Members {
			d.compare(fmt.Sprintf("%s.(%T)", path, member), reflect.TypeOf(member), choices[i])
		}
	case kind == reflect.String && !slices.ContainsFunc(choices, isNoLiteral):
		d.compareConstants(path, goType, choices)
	case len(choices) != 1 || choices[0].name != forms[kind]:
		d.faultf(path, "Go has %v, which is declared as something else", goType)
	case kind == reflect.Slice:
		d.compare(path+"[]", goType.Elem(), choices[0].parts[0])
	case kind == reflect.Map:
		d.compare(path+"[key]", goType.Key(), choices[0].parts[0])
		d.compare(path+"[]", goType.Elem(), choices[0].parts[1])
	case kind == reflect.Struct:
		d.compareFields(path, goType, choices[0])
	}
}

func isNoLiteral(t *tsType) bool { return !strings.HasPrefix(t.name, `"`) }

// fieldsOf returns an object's fields, with those that it inherits.
func (d *Declarations) fieldsOf(t *tsType) map[string]tsField {
	fields := maps.Clone(t.fields)
	for _, base := range t.parts {
		maps.Copy(fields, d.fieldsOf(d.alternatives(base)[0]))
	}
	return fields
}

func (d *Declarations) compareFields(path string, goType reflect.Type, t *tsType) {
	declared := d.fieldsOf(t)
	for _, f := range reflect.VisibleFields(goType) {
		if f.Anonymous || !f.IsExported() {
			continue
		}
		name, options, _ := strings.Cut(f.Tag.Get("json"), ",")
		name = cmp.Or(name, f.Name)
		field, isDeclared := declared[name]
		delete(declared, name)
		switch mayBeOmitted := strings.Contains(options, "omit"); {
		case !isDeclared:
			d.faultf(path, "%s is not declared", name)
		case mayBeOmitted != field.isOptional:
			d.faultf(path, "%s is optional on one side only", name)
		default:
			d.compare(path+"."+name, f.Type, field.tsType)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(declared)) {
		d.faultf(path, "%s is declared, but Go has no such field", name)
	}
}

// neverSent are the events that start a replay, and so are not in it.
var neverSent = []string{`"begin"`, `"settling"`}

// compareConstants compares string literals with the constants of a named type.
func (d *Declarations) compareConstants(path string, goType reflect.Type, literals []*tsType) {
	if goType.PkgPath() == "" {
		return
	}
	dir, err := exec.Command("go", "list", "-find", "-f", "{{.Dir}}", goType.PkgPath()).Output()
	if err != nil {
		d.tb.Fatal(err)
	}
	files, _ := filepath.Glob(filepath.Join(strings.TrimSpace(string(dir)), "*.go"))
	constant := regexp.MustCompile(`\s` + goType.Name() + ` += ("\w*")`)
	var inGo, declared []string
	for _, file := range files {
		for _, match := range constant.FindAllStringSubmatch(d.readFile(file), -1) {
			if !slices.Contains(neverSent, match[1]) {
				inGo = append(inGo, match[1])
			}
		}
	}
	for _, literal := range literals {
		declared = append(declared, literal.name)
	}
	slices.Sort(inGo)
	slices.Sort(declared)
	if !slices.Equal(inGo, declared) {
		d.faultf(path, "Go has the constants %s, but %s are declared", inGo, declared)
	}
}
