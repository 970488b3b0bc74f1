package golang

import (
	"go/token"
	"strings"
	"unicode/utf8"

	"github.com/cocotag/cocotag/runtime/coco"
)

const byteOrderMark = "\uFEFF"

// lineStarts returns the offset of each line of src.
func lineStarts(src string) []int {
	starts := make([]int, 0, strings.Count(src, "\n")+1)
	offset := 0
	for line := range strings.Lines(src) {
		starts = append(starts, offset)
		offset += len(line)
	}
	return starts
}

// checkCharacters reports the first character that Go forbids even in comments and strings.
func checkCharacters(source *token.File, src string) error {
	text := strings.TrimPrefix(src, byteOrderMark)
	if utf8.ValidString(text) && !strings.Contains(text, "\x00") && !strings.Contains(text, byteOrderMark) {
		return nil
	}
	for i, r := range text {
		var msg string
		switch {
		case r == 0:
			msg = "Go source cannot contain NUL"
		case r == '\uFEFF':
			msg = "a byte-order mark can only start the file"
		case r == utf8.RuneError && !strings.HasPrefix(text[i:], string(utf8.RuneError)):
			msg = "Go source must be UTF-8"
		default:
			continue
		}
		offset := len(src) - len(text) + i
		column := utf8.RuneCountInString(text[strings.LastIndexByte(text[:i], '\n')+1:i]) + 1
		at := coco.Pos{Filename: source.Name(), Offset: offset, Line: source.Line(source.Pos(offset)), Column: column}
		return coco.ErrorList{{Pos: at, End: at, Msg: msg}}
	}
	return nil
}
