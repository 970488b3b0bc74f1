package main

import (
	"errors"
	"reflect"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cocotag/cocotag/examples/calc"
	"github.com/cocotag/cocotag/examples/json"
)

// These are the structs of examples/json, with participle's tags.
type (
	value struct {
		Object *object  `parser:"  @@"`
		Array  *array   `parser:"| @@"`
		String *string  `parser:"| @String"`
		Number *float64 `parser:"| @Number"`
		Bool   *boolean `parser:"| @('true':Word | 'false':Word)"`
		Null   bool     `parser:"| @'null':Word"`
	}
	object struct {
		Members []member `parser:"'{':Punct ( @@ ( ',':Punct @@ )* )? '}':Punct"`
	}
	member struct {
		Key   string `parser:"@String ':':Punct"`
		Value value  `parser:"@@"`
	}
	array struct {
		Items []value `parser:"'[':Punct ( @@ ( ',':Punct @@ )* )? ']':Punct"`
	}
)

type boolean bool

func (b *boolean) Capture(texts []string) error {
	*b = texts[0] == "true"
	return nil
}

func (v value) asOurs() json.Value {
	ours := json.Value{String: v.String, Number: v.Number, Bool: (*bool)(v.Bool), Null: v.Null}
	if v.Object != nil {
		ours.Object = new(json.Object)
		for _, m := range v.Object.Members {
			ours.Object.Members = append(ours.Object.Members, json.Member{Key: m.Key, Value: m.Value.asOurs()})
		}
	}
	if v.Array != nil {
		ours.Array = new(json.Array)
		for _, item := range v.Array.Items {
			ours.Array.Items = append(ours.Array.Items, item.asOurs())
		}
	}
	return ours
}

func taggedJSON(src string) (pair, error) {
	peer := participle.MustBuild[value](
		participle.Lexer(lexer.MustSimple([]lexer.SimpleRule{
			{Name: "space", Pattern: `\s+`},
			{Name: "Punct", Pattern: `[][{}:,]`},
			{Name: "String", Pattern: `"(?:[^"\\]|\\.)*"`},
			{Name: "Number", Pattern: `-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?`},
			{Name: "Word", Pattern: `true|false|null`},
		})),
		participle.Map(func(t lexer.Token) (lexer.Token, error) {
			t.Value = json.Unquote(t.Value)
			return t, nil
		}, "String"),
	)
	g := new(json.Tagged)
	ours, errOurs := g.ParseString("", src)
	theirs, errPeer := peer.ParseString("", src)
	if err := errors.Join(errOurs, errPeer); err != nil {
		return pair{}, err
	}
	if !reflect.DeepEqual(*ours, theirs.asOurs()) {
		return pair{}, errors.New("the trees differ")
	}
	return pair{ours: func() { _, _ = g.ParseString("", src) }, peer: func() { _, _ = peer.ParseString("", src) }}, nil
}

// These make participle evaluate sums and products.
type (
	sum struct {
		First product `parser:"@@"`
		Rest  []struct {
			Op      string  `parser:"@('+' | '-')"`
			Operand product `parser:"@@"`
		} `parser:"@@*"`
	}
	product struct {
		First operand `parser:"@@"`
		Rest  []struct {
			Op      string  `parser:"@('*' | '/')"`
			Operand operand `parser:"@@"`
		} `parser:"@@*"`
	}
	operand struct {
		Number float64 `parser:"  @(Int | Float)"`
		Inner  *sum    `parser:"| '(' @@ ')'"`
	}
)

func (s *sum) value() float64 {
	total := s.First.value()
	for _, term := range s.Rest {
		if term.Op == "+" {
			total += term.Operand.value()
		} else {
			total -= term.Operand.value()
		}
	}
	return total
}

func (p *product) value() float64 {
	total := p.First.value()
	for _, factor := range p.Rest {
		if factor.Op == "*" {
			total *= factor.Operand.value()
		} else {
			total /= factor.Operand.value()
		}
	}
	return total
}

func (o *operand) value() float64 {
	if o.Inner != nil {
		return o.Inner.value()
	}
	return o.Number
}

// shortExpression counts all that each side does for one parse. Participle's parser is built once, outside.
func shortExpression() ([]pair, error) {
	const src = "(1.5 + 23) * 4 - 567 / (8 + 9)"
	peer, g := participle.MustBuild[sum](), new(calc.Calc)
	p, err := agreeing(func() (float64, error) { return g.ParseExprString("", src) }, func() (float64, error) {
		tree, err := peer.ParseString("", src)
		if err != nil {
			return 0, err
		}
		return tree.value(), nil
	})
	p.bytes = len(src)
	return []pair{p}, err
}
