package convert

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"
	"unicode/utf8"
)

func TestIntegers(t *testing.T) {
	for _, c := range []struct {
		text         string
		size         int
		signed, bare string
	}{
		{"010", 8, "10", "10"},
		{"-128", 8, "-128", "range"},
		{"128", 8, "range", "128"},
		{"+0xFF", 8, "range", "255"},
		{"-0b11", 16, "-3", "range"},
		{"1_000", 16, "1000", "1000"},
		{"-9223372036854775808", 64, "-9223372036854775808", "range"},
		{"18446744073709551615", 64, "range", "18446744073709551615"},
		{"18446744073709551616", 64, "range", "range"},
		{"1e3", 64, "syntax", "syntax"},
		{"-", 64, "syntax", "syntax"},
	} {
		show := func(value string, err error) string {
			switch {
			case errors.Is(err, strconv.ErrRange):
				return "range"
			case errors.Is(err, strconv.ErrSyntax):
				return "syntax"
			}
			return value
		}
		i, errInt := Convert{}.Int(c.text, c.size, "t")
		u, errUint := Convert{}.Uint(c.text, c.size, "t")
		if signed, bare := show(fmt.Sprint(i), errInt), show(fmt.Sprint(u), errUint); signed != c.signed || bare != c.bare {
			t.Errorf("%s in %d bits: got %s and %s, want %s and %s", c.text, c.size, signed, bare, c.signed, c.bare)
		}
	}
}

func TestFloatsRoundAsStrconvDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200_000 {
		digits := strconv.FormatUint(random.Uint64()>>random.IntN(64), 10)
		point := 1 + random.IntN(len(digits))
		text := "-"[:random.IntN(2)] + digits[:point]
		if point < len(digits) {
			text += "." + digits[point:]
		}
		want, _ := strconv.ParseFloat(text, 64)
		if got, err := (Convert{}).Float(text, 64, "t"); err != nil || math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%s: got %v, %v; want %v", text, got, err, want)
		}
	}
	for text, want := range map[string]float64{"-0x10": -16, "0b101": 5, "0o17": 15, "010": 10, "0x100000000000000000": 1 << 68} {
		if got, err := (Convert{}).Float(text, 32, "t"); got != want || err != nil {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
}

func TestRuneSizeAgreesWithUTF8(t *testing.T) {
	tails := []byte{0, 0x7F, 0x80, 0xBF, 0xC0, 0xFF}
	for first := range 256 {
		for second := range 256 {
			for i := range len(tails) * len(tails) {
				text := string([]byte{byte(first), byte(second), tails[i/len(tails)], tails[i%len(tails)], 0x80, 0, 0, 0})
				_, want := utf8.DecodeRuneInString(text)
				if want == 1 {
					want = 0
				}
				if got := (Convert{}).RuneSize(Convert{}.Word(text)); got != uint(want) {
					t.Fatalf("%q: got %d, want %d", text, got, want)
				}
			}
		}
	}
}

// Decimals that lie on or next to the middle between two floats show any fault in rounding.
func TestLongDecimalsRoundAsStrconvDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 100_000 {
		below := math.Ldexp(1+random.Float64(), random.IntN(70)-8)
		middle := new(big.Float).SetPrec(60).SetFloat64(below)
		middle.Add(middle, big.NewFloat((math.Nextafter(below, math.Inf(1))-below)/2))
		text := middle.Text('f', 22)[:17+random.IntN(5)]
		want, _ := strconv.ParseFloat(text, 64)
		if got, err := (Convert{}).Float(text, 64, "float64"); got != want || err != nil {
			t.Fatalf("%s: got %v, %v; want %v", text, got, err, want)
		}
	}
}
