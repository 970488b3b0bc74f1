package toml

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

//coco:token decInt = /[+-]?(0|[1-9](_?\d)*)/ .
//coco:token exp = /[eE][+-]?\d(_?\d)*/ .
func (*document) _() {}

//coco:token integer = decInt | /0x[[:xdigit:]](_?[[:xdigit:]])*/ | /0o[0-7](_?[0-7])*/ | /0b[01](_?[01])*/ .
func (*document) integer(text string) (int64, error) {
	n, err := strconv.ParseInt(text, 0, 64)
	if err != nil {
		return 0, fmt.Errorf("%s does not fit in 64 bits", text)
	}
	return n, nil
}

//coco:token float = decInt ( exp | /\.\d(_?\d)*/ [ exp ] ) | /[+-]?(inf|nan)/ .
func (*document) float(text string) (float64, error) {
	if strings.HasSuffix(text, "nan") {
		return math.NaN(), nil
	}
	f, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
	if err != nil {
		return 0, fmt.Errorf("%s is too large for a float", text)
	}
	return f, nil
}
