package editor

import (
	"context"
	"slices"
)

// legend names the numbers in encoded tokens.
func legend() object {
	var types []string
	for _, k := range kinds {
		types = append(types, k.token)
	}
	return object{"tokenTypes": types, "tokenModifiers": []string{"declaration"}}
}

func (c *session) tokens(ctx context.Context, f *File) (any, error) {
	tokens, err := c.Language.Tokens(ctx, c.workspace, f)
	return object{"data": c.units.encodeTokens(f, tokens)}, err
}

// encodeTokens gives five numbers for each line of each token: lines and columns since the last
// one, length, kind and modifiers. It counts each byte once, however long the lines are.
func (e encoding) encodeTokens(f *File, tokens []Token) []int {
	data := []int{}
	lastLine, last := 0, Span{f.lines()[0], f.lines()[0]}
	for _, t := range slices.SortedStableFunc(slices.Values(tokens), func(a, b Token) int { return a.Start - b.Start }) {
		if t.Start < last.End {
			continue
		}
		modifiers := 0
		if t.Defines {
			modifiers = 1
		}
		for n, end := f.lineOf(t.Start), f.lineOf(t.End); n <= end; n++ {
			line := f.line(n)
			part := Span{max(t.Start, line.Start), min(t.End, line.End)}
			if part.Start >= part.End {
				continue
			}
			skipped := f.Text[max(last.Start, line.Start):part.Start]
			data = append(data, n-lastLine, e.count(skipped), e.count(f.Text[part.Start:part.End]), int(t.Kind), modifiers)
			lastLine, last = n, part
		}
	}
	return data
}
