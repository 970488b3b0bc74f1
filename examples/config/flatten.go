package config

import (
	"fmt"
	"strings"
)

// String lists the settings, one a line, each under the names of the blocks around it.
func (f *File) String() string {
	var out strings.Builder
	flatten(&out, "", f.Entries)
	return out.String()
}

func flatten(out *strings.Builder, prefix string, entries []Entry) {
	for _, entry := range entries {
		switch e := entry.(type) {
		case *Setting:
			fmt.Fprintf(out, "%s%s = %v\n", prefix, e.Key, e.Value)
		case *Block:
			flatten(out, prefix+strings.TrimSuffix(e.Kind+"."+e.Name, ".")+".", e.Entries)
		}
	}
}
