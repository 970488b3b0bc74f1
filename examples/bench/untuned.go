package main

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"net/url"
	"strings"

	"github.com/cocotag/cocotag/examples/bench/untuned"
	"github.com/cocotag/cocotag/runtime/coco"
)

type generated[T any] interface {
	ParseString(name, src string, opts ...coco.Option) (T, error)
}

// against makes one pair of a grammar and its peer, on the text that input returns.
func against[T any](g generated[T], peer func(src string) (T, error), input func() string) func() ([]pair, error) {
	return func() ([]pair, error) {
		src := input()
		p, err := agreeing(func() (T, error) { return g.ParseString("", src) }, func() (T, error) { return peer(src) })
		p.bytes = len(src)
		return []pair{p}, err
	}
}

func pythonFile() string {
	return strings.Repeat(`# Totals for each customer.
def summarize(orders, limit):
    totals = []
    for order in orders:
        if order.state == "paid" and order.total > limit:
            totals.append([order.customer, order.total * (100 + tax) / 100])
        else:
            log("skipped", order.id)  # too small

    if len(totals) < 1:
        return
    return sorted(totals,
                  key)[0]

best = summarize(load("orders.csv"), 250)
`, 300)
}

func templateFile() string {
	const row = "<tr class=\"${kind}\"><td>${user.name}</td><td>${format(price + tax, 2)}</td>\n" +
		"  <td>${link(`/users/${user.id}`, title)} has ${count} new messages since ${user.visit.day}.</td></tr>\n"
	return "`" + strings.Repeat(row, 500) + "`"
}

// csvFile returns records of eight fields. Some are empty, and a quarter of the records have a quoted one.
func csvFile() string {
	var src strings.Builder
	random := rand.New(rand.NewPCG(1, 1))
	pick := func(texts ...string) string { return texts[random.IntN(len(texts))] }
	for i := range 2000 {
		fmt.Fprintf(&src, "%d,%s,%s,2026-%02d-%02d,%d.%02d,%s,%d,%s\n", 10000+i, pick("Espresso", "Green tea", "Croissant", "Café crème"),
			pick("north", "south", "", "harbour"), 1+random.IntN(12), 1+random.IntN(28), random.IntN(300), random.IntN(100), pick("EUR", "USD"),
			random.IntN(20), pick("", "", "paid at the counter", "delivered", "delivered", "returned unopened", `"late, but whole"`, `"the ""usual"""`))
	}
	return src.String()
}

func readCSV(src string) ([][]string, error) { return csv.NewReader(strings.NewReader(src)).ReadAll() }

func shortURL() ([]pair, error) {
	const src = "https://shop.example.com:8080/a/b-c/item.html?id=42#more"
	ours, err := new(untuned.URLs).ParseString("", src)
	if err != nil {
		return nil, err
	}
	u, err := url.Parse(src)
	if err != nil {
		return nil, err
	}
	peers := untuned.URL{Scheme: u.Scheme, User: u.User.Username(), Host: u.Hostname(), Port: u.Port(), Path: u.Path, Query: u.RawQuery, Fragment: u.Fragment}
	if *ours != peers {
		return nil, fmt.Errorf("got %+v, and the peer %+v", *ours, peers)
	}
	g := new(untuned.URLs)
	return []pair{{bytes: len(src), ours: func() { _, _ = g.ParseString("", src) }, peer: func() { _, _ = url.Parse(src) }}}, nil
}
