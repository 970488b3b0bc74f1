package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/cocotag/cocotag/examples/bench/searched"
	"github.com/cocotag/cocotag/runtime/coco"
)

// Most of these statements have a bracket that one token cannot decide.
const (
	arrowStatements = `let total = items.map((item) => item.price * (item.count + 1)).reduce((sum, next) => sum + next, 0);
let clamp = (value, low = 0, high = limit(100)) => min(max(value, low), high);
area = (width + margin * 2) * (height + margin * 2);
button.on("click", (event) => log("clicked", event.target.name, [event.x, event.y]));
let visible = rows.filter(row => (row.top - offset) < view.height);
render(page.title, (index), visible.length);
`
	queryStatements = `select name, price * (1 + tax) from products where (price < 100) and (stock = 0);
select id from orders where total < (select max(total) from orders where region = "north");
select ((price + shipping) * count) + fee from items where ((a + b) * (c + d)) < 10;
select name from people where id = ((select owner from cars where year < 2000) union (select owner from boats));
select ((select sum(amount) from payments where state = "paid") + 1) * rate from accounts;
(select name from staff) union select name from guests where active = 1;
`
)

func counting(g generated[int], src string) func() (int, error) {
	return func() (int, error) { return g.ParseString("", src) }
}

func asWritten(written, factored generated[int], statements string) func() ([]pair, error) {
	return func() ([]pair, error) {
		src := strings.Repeat(statements, 500)
		p, err := agreeing(counting(written, src), counting(factored, src))
		p.bytes = len(src)
		return []pair{p}, err
	}
}

// In these inputs of size n, every bracket takes a search.
var searchShapes = []struct {
	name   string
	broken bool
	text   func(n int) string
}{
	{"flat", false, func(n int) string { return strings.Repeat("(a = f(1), b = [2], c) => (a = b, c);\n", n) }},
	{"nested", false, func(n int) string { return strings.Repeat("(a, b = ", n) + "c" + strings.Repeat(", d)", n) + ";" }},
	{"flat, broken", true, func(n int) string { return strings.Repeat("(a = f(1), b = [2] c) => (a = b, c);\n", n) }},
	{"nested, broken", true, func(n int) string {
		return strings.Repeat("(a, b = ", n) + "c c" + strings.Repeat(", d) => e", n) + ";"
	}},
}

// searchGrowth compares one parse of an input with ten of one a tenth as long.
func searchGrowth() (pairs []pair, err error) {
	const size = 1000
	for _, shape := range searchShapes {
		parse := func(n, times int) func() (struct{}, error) {
			src := shape.text(n)
			return verdict(func() error {
				for range times {
					_, err := new(searched.Arrows).ParseString("", src, coco.MaxErrors(0))
					if (err != nil) != shape.broken || errors.Is(err, coco.ErrGaveUp) || errors.Is(err, coco.ErrTooAmbiguous) {
						return fmt.Errorf("%s: %.200v", shape.name, err)
					}
				}
				return nil
			})
		}
		p, err := agreeing(parse(10*size, 1), parse(size, 10))
		if err != nil {
			return nil, err
		}
		p.name, p.bytes = shape.name, len(shape.text(10*size))
		pairs = append(pairs, p)
	}
	return pairs, nil
}
