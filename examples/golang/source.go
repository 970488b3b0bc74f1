package golang

import (
	"go/token"
	"path/filepath"
	"regexp"
	"strconv"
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

// lineDirectives returns the options with which a parse of src records its
// //line and /*line*/ comments in source. Few files need to pay for that.
func lineDirectives(source *token.File, src string) []coco.Option {
	if !hasLineDirective(src) {
		return nil
	}
	return []coco.Option{coco.OnComment(func(comment coco.Token) {
		end := comment.Pos.Offset + len(comment.Text)
		if place, ok := strings.CutPrefix(comment.Text, "/*line "); ok {
			renumber(source, end, strings.TrimSuffix(place, "*/"))
		} else if place, ok := strings.CutPrefix(comment.Text, "//line "); ok && comment.Pos.Column == 1 {
			renumber(source, end+strings.IndexByte(src[end:], '\n')+1, place)
		}
	})}
}

func hasLineDirective(src string) bool {
	for {
		before, after, found := strings.Cut(src, "line ")
		if !found || strings.HasSuffix(before, "//") || strings.HasSuffix(before, "/*") {
			return found
		}
		src = after
	}
}

var placePattern = regexp.MustCompile(`^(.*?):([1-9]\d{0,8})(?::([1-9]\d{0,8}))?$`)

// renumber makes the text from offset on print as if it stood at place, if that is name:line or name:line:column.
func renumber(source *token.File, offset int, place string) {
	parts := placePattern.FindStringSubmatch(place)
	if parts == nil {
		return
	}
	name := parts[1]
	line, _ := strconv.Atoi(parts[2])
	column, _ := strconv.Atoi(parts[3]) // 0, for unknown, if there is none
	switch {
	case name == "" && column > 0:
		name = source.Position(source.Pos(offset)).Filename
	case filepath.IsAbs(name):
		name = filepath.Clean(name)
	case name != "":
		name = filepath.Join(filepath.Dir(source.Name()), name)
	}
	source.AddLineColumnInfo(offset, name, line, column)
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
