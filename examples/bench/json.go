package main

import (
	"errors"
	"reflect"
	"strings"

	"github.com/bytedance/sonic"
	"github.com/valyala/fastjson"

	"github.com/cocotag/cocotag/examples/bench/yaccjson"
	imported "github.com/cocotag/cocotag/examples/bench/yaccjson/imported"
	"github.com/cocotag/cocotag/examples/json"
	"github.com/cocotag/cocotag/runtime/coco"
)

// agreeing returns the pair of two functions that succeed with equal results.
func agreeing[T any](ours, peer func() (T, error)) (pair, error) {
	a, errOurs := ours()
	b, errPeer := peer()
	if err := errors.Join(errOurs, errPeer); err != nil {
		return pair{}, err
	}
	if !reflect.DeepEqual(a, b) {
		return pair{}, errors.New("the results differ")
	}
	return pair{ours: func() { _, _ = ours() }, peer: func() { _, _ = peer() }}, nil
}

// verdict makes a function for agreeing of one that only checks.
func verdict(check func() error) func() (struct{}, error) {
	return func() (struct{}, error) { return struct{}{}, check() }
}

func validator(src string) func() (struct{}, error) {
	g := new(json.Validator)
	return verdict(func() error { return g.ParseString("", src) })
}

func decoder(src string) func() (any, error) {
	g := new(json.Decoder)
	return func() (any, error) { return g.ParseString("", src) }
}

func validateJSON(src string) (pair, error) {
	return agreeing(validator(src), verdict(func() error { return fastjson.Validate(src) }))
}

func decodeBeside(unmarshal func([]byte, any) error) func(src string) (pair, error) {
	return func(src string) (pair, error) {
		data := []byte(src)
		return agreeing(decoder(src), func() (value any, err error) {
			err = unmarshal(data, &value)
			return value, err
		})
	}
}

func validateBeside(valid func([]byte) bool) func(src string) (pair, error) {
	return func(src string) (pair, error) {
		data := []byte(src)
		return agreeing(validator(src), verdict(func() error {
			if !valid(data) {
				return errors.New("the peer finds it invalid")
			}
			return nil
		}))
	}
}

// sonicJSON gives the peer a string, so that its result shares the input as ours does.
func sonicJSON(src string) (pair, error) {
	return agreeing(decoder(src), func() (value any, err error) {
		err = sonic.UnmarshalString(src, &value)
		return value, err
	})
}

func yaccJSON(src string) (pair, error) {
	return agreeing(decoder(src), func() (any, error) { return yaccjson.Parse(src) })
}

func importedJSON(src string) (pair, error) {
	return agreeing(func() (any, error) { return imported.Parse(src) }, func() (any, error) { return yaccjson.Parse(src) })
}

func streamValidate(src string) (pair, error) {
	return agreeing(verdict(func() error { return new(json.Validator).Parse("", strings.NewReader(src)) }), validator(src))
}

func streamDecode(src string) (pair, error) {
	return agreeing(func() (any, error) { return new(json.Decoder).Parse("", strings.NewReader(src)) }, decoder(src))
}

// growth compares one parse of a long line with ten of a line a tenth as long.
func growth(broken bool) func() ([]pair, error) {
	return func() ([]pair, error) {
		const records = 2000
		record, wantErrors := `{"a": [1, 2.5, "é"], "b": null, "c": [true, {}]},`, 0
		if broken {
			record, wantErrors = `{"a": [1 2.5, "é"], "b": : : x, "c": [true, {}]},`, 2
		}
		parse := func(n int) func() (struct{}, error) {
			src := "[" + strings.Repeat(record, n) + "0]"
			return verdict(func() error {
				var list coco.ErrorList
				if errors.As(new(json.Validator).ParseString("", src, coco.MaxErrors(0)), &list); len(list) != n*wantErrors {
					return errors.New("not every error was found once")
				}
				return nil
			})
		}
		short := parse(records)
		p, err := agreeing(parse(10*records), func() (done struct{}, err error) {
			for range 10 {
				done, err = short()
			}
			return done, err
		})
		p.bytes = 10 * records * len(record)
		return []pair{p}, err
	}
}
