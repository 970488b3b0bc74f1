{{/*
This frame is the whole generated file. Put a licence or a //go:build line
above .Header, more imports below .Imports, and declarations anywhere after
those. .Grammar is the name of the grammar's type.
*/ -}}
{{.Header}}

package {{.Package}}

{{.Imports}}

{{.Parser}}

{{.Scanner}}
