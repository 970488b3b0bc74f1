{{/*
This frame surrounds the scanner, and becomes .Scanner in parser.frm. It may
add comments and declarations, and use .Grammar and .Package.
*/ -}}
{{.Scanner}}
