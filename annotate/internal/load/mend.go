package load

import (
	"bytes"
	"go/parser"
	"go/scanner"
	"go/token"
	"regexp"
	"slices"
)

var (
	// The start of a declaration as gofmt writes it, with the comment above.
	declarationStart = regexp.MustCompile(`(?m)^(?://.*\n)*(func|type|var|const|import)\b`)
	receiver         = regexp.MustCompile(`^func *\([^()\n]*\)`)
)

// maxAttempts bounds each search for a text that parses.
const maxAttempts = 8

// Mend returns a Go file with blanks over what does not parse. Go's parser may lose everything
// after a syntax error; this loses a function's body or a few lines, and keeps all positions.
// Damaged reports that it had to touch an annotated declaration, so that faults of the grammar may
// be only seeming.
func Mend(text []byte) (mended []byte, damaged bool) {
	if firstError("", text) < 0 {
		return text, false
	}
	mended = slices.Clone(text)
	starts := declarationStart.FindAllSubmatchIndex(text, -1)
	end := func(i int) int {
		if i+1 < len(starts) {
			return starts[i+1][0]
		}
		return len(text)
	}
	for i := 0; i < len(starts); i++ {
		doc, keyword := starts[i][0], starts[i][2]
		// A raw string or a comment may hold lines that only seem to start declarations.
		whole := -1
		for last := i; last < min(i+maxAttempts, len(starts)) && whole < 0; last++ {
			if parses(text[keyword:end(last)]) {
				whole = last
			}
		}
		if whole >= 0 {
			i = whole
			continue
		}
		annotated := text[doc:end(i)]
		if decl := mended[keyword:end(i)]; !bytes.HasPrefix(decl, []byte("func")) {
			mendLines(decl)
		} else if mendFunc(decl) {
			annotated = text[keyword:end(i)]
		}
		damaged = damaged || bytes.Contains(annotated, []byte("coco:"))
	}
	return mended, damaged || firstError("", mended) >= 0 && bytes.Contains(text, []byte("coco:"))
}

// mendFunc drops the body of a function, and reports whether it could keep the signature.
func mendFunc(decl []byte) bool {
	brace := 0
	for range maxAttempts {
		n := bytes.IndexByte(decl[brace:], '{')
		if n < 0 {
			break
		}
		if brace += n; parses(decl[:brace]) {
			blankCode(decl[brace:])
			return true
		}
		brace++
	}
	// A blank method keeps the directives with their grammar.
	const stub = "_()"
	kept := len(receiver.Find(decl))
	blankCode(decl[kept:])
	if bytes.HasPrefix(decl[kept:], []byte("   ")) {
		copy(decl[kept:], stub)
	}
	if !parses(decl) {
		blankCode(decl)
	}
	return false
}

// mendLines drops the lines of a declaration at which it fails. If it lacks its last bracket, it
// gets one in place of its last line.
func mendLines(decl []byte) {
	for range maxAttempts {
		at := firstError(anyPackage, decl)
		if at < 0 {
			return
		}
		code := len(bytes.TrimRight(decl, " \t\r\n"))
		start := bytes.LastIndexByte(decl[:min(at, code)], '\n') + 1
		line, _, _ := bytes.Cut(decl[start:], []byte("\n"))
		if start == 0 || len(line) == 0 {
			break
		}
		if blank(line); at >= code {
			line[0] = '}'
		}
	}
	blankCode(decl)
}

// blankCode blanks all but the lines that are comments, which may be directives in the making.
func blankCode(text []byte) {
	for line := range bytes.Lines(text) {
		if !bytes.HasPrefix(line, []byte("//")) {
			blank(line)
		}
	}
}

func blank(text []byte) {
	for i, b := range text {
		if b != '\n' {
			text[i] = ' '
		}
	}
}

const anyPackage = "package p;"

func parses(decl []byte) bool { return firstError(anyPackage, decl) < 0 }

// firstError returns the offset in the text of its first syntax error, or -1.
func firstError(before string, text []byte) int {
	_, err := parser.ParseFile(token.NewFileSet(), "", append([]byte(before), text...), parser.SkipObjectResolution)
	if list, ok := err.(scanner.ErrorList); ok {
		return max(slices.MinFunc(list, func(a, b *scanner.Error) int { return a.Pos.Offset - b.Pos.Offset }).Pos.Offset-len(before), 0)
	}
	return -1
}
