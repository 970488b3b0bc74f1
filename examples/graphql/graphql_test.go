package graphql

import (
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/runtime/coco"
)

// dump writes a tree on one line, without positions and zero fields.
func dump(v reflect.Value) string {
	var parts []string
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		return dump(v.Elem())
	case reflect.Slice:
		for i := range v.Len() {
			parts = append(parts, dump(v.Index(i)))
		}
		return "[" + strings.Join(parts, " ") + "]"
	case reflect.Struct:
		for field, value := range v.Fields() {
			if value.IsZero() || field.Type == reflect.TypeFor[coco.Pos]() {
				continue
			}
			if text := dump(value); text == "true" && value.Kind() == reflect.Bool {
				parts = append(parts, field.Name)
			} else if field.Name == "Name" {
				parts = append(parts, text)
			} else if text != "Head()" {
				parts = append(parts, field.Name+"="+text)
			}
		}
		return v.Type().Name() + "(" + strings.Join(parts, " ") + ")"
	}
	return fmt.Sprint(v)
}

func parse(src string) (string, error) {
	doc, err := new(Grammar).ParseString("", src)
	if doc == nil {
		return "", err
	}
	text := dump(reflect.ValueOf(doc.Definitions))
	return text[1 : len(text)-1], err
}

func TestTrees(t *testing.T) {
	for _, test := range []struct{ src, want string }{
		{"{,a,\ufeffb:c # note\n}", `Operation(Selections=[Field(a) Field(Alias=b c)])`},
		{`"d" query Q("e" $v: [T!]! = [1] @c) @o {a}`, `Operation(Description=d Kind=query Q Variables=[VariableDefinition(Description=e v ` +
			`Type=Type(Elem=Type(T NonNull) NonNull) Default=ConstList(Items=[Int(Text=1)]) Directives=[ConstDirective(c)])] ` +
			`Directives=[Directive(o)] Selections=[Field(a)])`},
		{`{f(a: [$v -0 1.5e+3 "s" true false null E [] {k: {}}])}`, `Operation(Selections=[Field(f Arguments=[Argument(a Value=List(Items=[` +
			`Variable(v) Int(Text=-0) Float(Text=1.5e+3) String(Value=s) Boolean(Value) Boolean() Null() Enum(E) List() ` +
			`Object(Fields=[Argument(k Value=Object())])]))])])`},
		{`{...F @d ...on T {a} ...@d {b} ...{c}}`, `Operation(Selections=[FragmentSpread(F Directives=[Directive(d)]) ` +
			`InlineFragment(On=T Selections=[Field(a)]) InlineFragment(Directives=[Directive(d)] Selections=[Field(b)]) InlineFragment(Selections=[Field(c)])])`},
		{`fragment F($v: T) on T {a}`, `Fragment(F Variables=[VariableDefinition(v Type=Type(T))] On=T Selections=[Field(a)])`},
		{`schema {query: Q} extend schema @d`, `Schema(Roots=[Root(Kind=query Type=Q)]) Schema(Head=Head(Extension) Directives=[ConstDirective(d)])`},
		{`"d" interface I implements & A & B {f(x: T = E): U}`, `ObjectType(Head=Head(Description=d) Interface I Implements=[A B] ` +
			`Fields=[FieldDefinition(f Arguments=[InputValue(x Type=Type(T) Default=Enum(E))] Type=Type(U))])`},
		{`union U = | A | B enum E {A} input I {a: T}`, `UnionType(U Members=[A B]) EnumType(E Values=[EnumValue(A)]) InputType(I Fields=[InputValue(a Type=Type(T))])`},
		{`directive @d @e repeatable on | FIELD | ENUM extend directive @d @f`,
			`DirectiveDefinition(d Directives=[ConstDirective(e)] Repeatable Locations=[FIELD ENUM]) DirectiveExtension(d Directives=[ConstDirective(f)])`},
		{`scalar S {a}`, `ScalarType(S) Operation(Selections=[Field(a)])`},

		// No word is reserved.
		{`query query {query: fragment on(true: type) ...true ...on on {null}}`, `Operation(Kind=query query Selections=[Field(Alias=query fragment) ` +
			`Field(on Arguments=[Argument(true Value=Enum(type))]) FragmentSpread(true) InlineFragment(On=on Selections=[Field(null)])])`},
		{`type type type implements implements implements`, `ObjectType(type) ObjectType(implements Implements=[implements])`},
		{`directive @repeatable @on on FIELD`, `DirectiveDefinition(repeatable Directives=[ConstDirective(on)] Locations=[FIELD])`},
	} {
		if got, err := parse(test.src); got != test.want || err != nil {
			t.Errorf("%s\ngot  %s, %v\nwant %s", test.src, got, err, test.want)
		}
	}
}

func TestErrors(t *testing.T) {
	for _, test := range []struct{ src, want string }{
		{`{}`, `1:2: expected a name or "...", found "}"`},
		{`{a(b: 01)}`, `1:7: malformed number 01`},
		{`{a(b: [1.5.2])}`, `1:8: malformed number 1.5.2`},
		{`{a(b: 2x)}`, `1:7: malformed number 2x`},
		{`{a(b: 1e+)}`, `1:7: malformed number 1e+`},
		{`query($a: T = [{b: $c}]) {a}`, `1:20: expected a constant value, found "$"`},
		{`type T @d(a: $v)`, `1:14: expected a constant value, found "$"`},
		{`"d" {a}`, `1:5: expected`},
		{`"d" extend scalar S @d`, `1:5: expected`},
		{`type T {a}`, `1:10: expected "(" or ":", found "}"`},
		{`{a {b}`, `1:7: expected a name, "..." or "}", found end of input; unclosed "{" opened at 1:1`},
		{`fragment on on T {a}`, `1:1: a fragment cannot be named "on"`},
		{`{...on T}`, `1:2: "... on" needs a type and a selection set`},
		{`enum E {A null}`, `1:11: an enum value cannot be named null`},
		{`extend enum E {null}`, `1:16: an enum value cannot be named null`},
		{`schema @d`, `1:1: a schema needs its root types in braces`},
		{`scalar S extend type T`, `1:10: this extension adds nothing`},
		{`directive @d on FEILD`, `1:17: FEILD is not a directive location`},
		{`{a(b: "c)}`, `1:7: unclosed string`},
		{`{a(b: ["""c"])}`, `1:8: unclosed block string`},
		{`{a(b: """c\""")}`, `1:7: unclosed block string`},
	} {
		_, err := parse(test.src)
		if err == nil || !strings.HasPrefix(err.Error(), test.want) || len(err.(coco.ErrorList)) != 1 {
			t.Errorf("%s\ngot  %v\nwant %s", test.src, err, test.want)
		}
	}
}

func TestStartRules(t *testing.T) {
	query, schema := sample(t, "query"), sample(t, "schema")
	var g Grammar
	if doc, err := g.ParseExecutableString("", query); err != nil || len(doc.Definitions) != 4 {
		t.Errorf("query: %v, %v", doc, err)
	}
	if doc, err := g.ParseTypeSystemString("", schema); err != nil || len(doc.Definitions) != 11 {
		t.Errorf("schema: %v, %v", doc, err)
	}
	if _, err := g.ParseExecutableString("", "{a} scalar S"); err == nil {
		t.Error("a request may not define a type")
	}
	if _, err := g.ParseTypeSystemString("", "scalar S {a}"); err == nil {
		t.Error("a schema may not hold a query")
	}
}

func TestRecovery(t *testing.T) {
	got, err := parse("type A {a: }\nscalar B\nenum C {true D}")
	const want = `ObjectType(A) ScalarType(B) EnumType(C Values=[EnumValue(D)])`
	if list, _ := err.(coco.ErrorList); got != want || len(list) != 2 {
		t.Errorf("got %s\n%v\nwant %s and two errors", got, err, want)
	}
}

func sample(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name + ".graphql")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}
