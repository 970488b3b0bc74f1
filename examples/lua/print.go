package lua

import (
	"fmt"
	"reflect"
	"strings"
)

// String returns a line for each statement, with each node as (Type fields…) and without line numbers.
func (b Block) String() string {
	var text strings.Builder
	for _, stat := range b {
		write(&text, reflect.ValueOf(stat))
		text.WriteByte('\n')
	}
	return text.String()
}

func write(text *strings.Builder, v reflect.Value) {
	switch v.Kind() {
	case reflect.Invalid:
		text.WriteByte('_')
	case reflect.Interface, reflect.Pointer:
		write(text, v.Elem())
	case reflect.Slice:
		text.WriteByte('[')
		for i := range v.Len() {
			if i > 0 {
				text.WriteByte(' ')
			}
			write(text, v.Index(i))
		}
		text.WriteByte(']')
	case reflect.Struct:
		text.WriteString("(" + v.Type().Name())
		for field, value := range v.Fields() {
			if field.Name != "Line" && (value.Kind() != reflect.String || value.Len() > 0) {
				text.WriteByte(' ')
				write(text, value)
			}
		}
		text.WriteByte(')')
	default:
		if s, ok := reflect.TypeAssert[String](v); ok {
			fmt.Fprintf(text, "%q", s)
		} else {
			fmt.Fprint(text, v)
		}
	}
}
