package emit

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/dave/jennifer/jen"
)

// A byteSet is a set of ASCII characters.
type byteSet [utf8.RuneSelf]bool

// ranges returns the runs of s, as first and last characters.
func (s *byteSet) ranges() (runs [][2]byte) {
	for c, in := range s {
		switch last := len(runs) - 1; {
		case !in:
		case last >= 0 && int(runs[last][1]) == c-1:
			runs[last][1]++
		default:
			runs = append(runs, [2]byte{byte(c), byte(c)})
		}
	}
	return runs
}

func (s *byteSet) members() (chars []byte) {
	for c, in := range s {
		if in {
			chars = append(chars, byte(c))
		}
	}
	return chars
}

func char(c byte) *jen.Statement { return jen.Id(strconv.QuoteRuneToASCII(rune(c))) }

// asciiClasses returns the scanner's class of each ASCII character.
func (e *emitter) asciiClasses() []int {
	if e.classes == nil {
		e.classes = make([]int, utf8.RuneSelf)
		for class, set := range e.Scanner.Classes {
			for _, r := range set {
				for c := r.Lo; c <= r.Hi && c < utf8.RuneSelf; c++ {
					e.classes[c] = class
				}
			}
		}
	}
	return e.classes
}

// test returns the condition that the byte c is in set.
func (s *scannerWriter) test(c jen.Code, set *byteSet) *jen.Statement {
	runs := set.ranges()
	single := func(run [2]byte) bool { return run[0] == run[1] }
	switch {
	case len(runs) == 1 && single(runs[0]):
		return jen.Add(c).Op("==").Add(char(runs[0][0]))
	case len(runs) == 1:
		return jen.Add(c).Op("-").Add(char(runs[0][0])).Op("<=").Add(char(runs[0][1])).Op("-").Add(char(runs[0][0]))
	case len(runs) == 2 && single(runs[0]) && single(runs[1]):
		return jen.Parens(jen.Add(c).Op("==").Add(char(runs[0][0])).Op("||").Add(c).Op("==").Add(char(runs[1][0])))
	}
	index, ok := s.setIndex[*set]
	if !ok {
		index, s.sets = len(s.sets), append(s.sets, *set)
		s.setIndex[*set] = index
		if index%8 == 0 {
			s.tableNames = append(s.tableNames, s.emitter.names.fresh(lowerFirst(s.Grammar.Source.Name)+"Bytes"))
		}
	}
	return jen.Id(s.tableNames[index/8]).Index(c).Op("&").Lit(1 << (index % 8)).Op("!=").Lit(0)
}

// byteTables declares the tables behind test: for each byte, a bit for each of eight sets.
func (s *scannerWriter) byteTables() (list []jen.Code) {
	const perLine = 32
	for t, name := range s.tableNames {
		var text strings.Builder
		for c := range 256 {
			bits := 0
			for i := t * 8; i < min(len(s.sets), t*8+8); i++ {
				if c < utf8.RuneSelf && s.sets[i][c] {
					bits |= 1 << (i % 8)
				}
			}
			if c%perLine == 0 {
				text.WriteString("\" +\n\"")
			}
			fmt.Fprintf(&text, `\x%02x`, bits)
		}
		list = append(list, comment(name+" has, for each byte, a bit for each set that the scanner tests it for.").Const().Id(name).Op("=").Id(`"`+text.String()+`"`))
	}
	return list
}

// everyByte returns a word with c in each of its bytes.
func everyByte(c byte) *jen.Statement {
	return jen.Id(fmt.Sprintf("%#016x", uint64(c)*0x0101010101010101))
}

// stops returns an expression of the word w whose lowest high bit is that of
// the first byte not in set, or nil if that takes too many operations. A borrow
// or carry between bytes starts only at such a byte, so it spoils only later ones.
func stops(w string, set *byteSet) *jen.Statement {
	const mostHoles = 4
	members := set.members()
	lo, hi := members[0], members[len(members)-1]
	if len(members) < 2 {
		return nil
	}
	if int(hi-lo)+1-len(members) > mostHoles {
		return stopsOutsideRuns(w, *set)
	}
	var terms []jen.Code
	var found [256]bool // by those
	below := func(mask, limit byte) {
		word := jen.Id(w)
		if mask != 0 {
			word = jen.Parens(word.Op("^").Add(everyByte(mask)))
		}
		terms = append(terms, jen.Parens(word.Op("-").Add(everyByte(limit))))
		for c := range found {
			found[c] = found[c] || (byte(c)^mask)-limit >= utf8.RuneSelf
		}
	}
	if lo > 0 {
		below(set.lowGap(lo, hi))
	}
	if hi < utf8.RuneSelf-1 {
		terms = append(terms, jen.Parens(jen.Id(w).Op("+").Add(everyByte(utf8.RuneSelf-1-hi))))
		for c := range found {
			found[c] = found[c] || byte(c)+utf8.RuneSelf-1-hi >= utf8.RuneSelf
		}
	}
	for c := range hi {
		if !set[c] && !found[c] {
			below(c, 1)
		}
	}
	all := jen.Null()
	if slices.Contains(found[utf8.RuneSelf:], false) {
		terms = append(terms, jen.Id(w))
	}
	for i, term := range terms {
		if i > 0 {
			all.Op("|")
		}
		all.Add(term)
	}
	return jen.Parens(all).Op("&").Add(everyByte(utf8.RuneSelf))
}

// lowGap returns a mask and limit with which c^mask < limit holds for all characters
// below lo, and for none in s. If it can, it holds for a hole of s too, which saves a test.
func (s *byteSet) lowGap(lo, hi byte) (mask, limit byte) {
	for mask = range hi {
		for limit = 0; !s[limit^mask]; {
			limit++
		}
		missesLow, coversHole := false, false
		for c := range hi {
			missesLow, coversHole = missesLow || c < lo && c^mask >= limit, coversHole || c > lo && c^mask < limit
		}
		if coversHole && !missesLow {
			return mask, limit
		}
	}
	return 0, lo
}

// stopsOutsideRuns is stops for a set of a few runs. A byte is in one if it is beyond an odd number of their borders.
func stopsOutsideRuns(w string, set byteSet) *jen.Statement {
	const mostRuns, caseBit = 4, 'a' - 'A'
	var lower byteSet // the letters that it has in both cases, which are tested at once
	for c := 'a'; c <= 'z'; c++ {
		if set[c] && set[c-caseBit] {
			lower[c], set[c], set[c-caseBit] = true, false, false
		}
	}
	if len(set.ranges())+len(lower.ranges()) > mostRuns {
		return nil
	}
	inside := jen.Null()
	borders := func(word jen.Code, runs [][2]byte) {
		for _, run := range runs {
			for _, border := range []byte{run[0], run[1] + 1} {
				inside.Op("^").Parens(jen.Add(word).Op("+").Add(everyByte(utf8.RuneSelf - border)))
			}
		}
	}
	borders(jen.Id(w), set.ranges())
	borders(jen.Parens(jen.Id(w).Op("|").Add(everyByte(caseBit))), lower.ranges())
	return jen.Parens(jen.Id(w).Op("|").Parens(inside)).Op("&").Add(everyByte(utf8.RuneSelf))
}
