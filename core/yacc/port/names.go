package port

import (
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/yacc"
)

// wordOf spells a symbol as part of an identifier: LEFT_PAREN as LeftParen, and '+' as Plus.
func wordOf(s *yacc.Symbol) string {
	if s.Char != 0 {
		return grammar.Camel(string(s.Char))
	}
	name := strings.Trim(strings.NewReplacer(".", "_", "$", "_").Replace(s.Name), "_")
	if name == strings.ToUpper(name) {
		name = strings.ToLower(name)
	}
	return grammar.Camel(name)
}

func lowerFirst(word string) string {
	letters := []rune(word)
	if len(letters) == 0 || !unicode.IsLetter(letters[0]) {
		return "v" + word
	}
	letters[0] = unicode.ToLower(letters[0])
	return string(letters)
}

// fresh returns a name like base that is not among those taken, and adds it to them. One that cannot be had gets a suffix, and then a number.
func fresh(taken map[string]bool, base, suffix string) string {
	isFree := func(name string) bool {
		return !taken[name] && !token.IsKeyword(name) && types.Universe.Lookup(name) == nil && cocol.FormatName(name) == name
	}
	name := base
	if !isFree(name) {
		name += suffix
	}
	for i := 2; !isFree(name); i++ {
		name = base + suffix + strconv.Itoa(i)
	}
	taken[name] = true
	return name
}

// methodName names the method of a production after its rule, and after what tells it from the others of that.
func (p *porter) methodName(prod *yacc.Production) string {
	base := lowerFirst(wordOf(prod.Rule))
	if len(prod.Rule.Productions) == 1 {
		return fresh(p.methods, base, "Rule")
	}
	if len(prod.Items) == 0 {
		return fresh(p.methods, base+"Empty", "")
	}
	// The item that the fewest of the others have says the most.
	rivals := func(item yacc.Item) (count int) {
		for _, other := range prod.Rule.Productions {
			if slices.ContainsFunc(other.Items, func(its yacc.Item) bool { return its.Symbol == item.Symbol }) {
				count++
			}
		}
		if item.Symbol == prod.Rule || item.Parent != nil {
			return count + len(prod.Rule.Productions)
		}
		return count
	}
	items := slices.SortedStableFunc(slices.Values(prod.Items), func(a, b yacc.Item) int { return rivals(a) - rivals(b) })
	name := base + wordOf(items[0].Symbol)
	if p.methods[name] && len(items) > 1 {
		name += wordOf(items[1].Symbol)
	}
	return fresh(p.methods, name, "")
}

// itemName returns what the parameter for an item would like to be called. Where a symbol comes twice, each gets a number.
func itemName(prod *yacc.Production, index int) string {
	s, nth, count := prod.Items[index-1].Symbol, 0, 0
	for i, item := range prod.Items {
		if item.Symbol == s {
			if count++; i < index {
				nth++
			}
		}
	}
	if count > 1 {
		return lowerFirst(wordOf(s)) + strconv.Itoa(nth)
	}
	return lowerFirst(wordOf(s))
}
