/* The tokens of core/src/parser/grammars/json.opg, with the same check of UTF-8. */
%option noyywrap nounput noinput batch never-interactive
%{
#include "parser.h"
static const char *origin;
#define TOKEN(kind) \
  { yylval.span.start = yytext - origin; yylval.span.end = yylval.span.start + yyleng; return kind; }
%}
TAIL   [\x80-\xbf]
TWO    [\xc2-\xdf]{TAIL}
THREE  (\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef]{TAIL}|\xed[\x80-\x9f]){TAIL}
FOUR   (\xf0[\x90-\xbf]|[\xf1-\xf3]{TAIL}|\xf4[\x80-\x8f]){TAIL}{TAIL}
ESCAPE \\(["\\/bfnrt]|u[0-9a-fA-F]{4})
%%
[ \t\n\r]+                                                      ;
\"([\x20\x21\x23-\x5b\x5d-\x7f]|{TWO}|{THREE}|{FOUR}|{ESCAPE})*\" TOKEN(STRING)
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?                  TOKEN(NUMBER)
true|false|null                                                 TOKEN(LITERAL)
[\[\]{}]                                                        TOKEN(yytext[0])
,                                                               return ',';
:                                                               return ':';
.                                                               return YYUNDEF;
%%
/* Scans in place: the text is followed by two zero bytes. */
int scan_and_parse(char *text, size_t length) {
  YY_BUFFER_STATE buffer = yy_scan_buffer(text, length + 2);
  origin = text;
  int status = yyparse();
  yy_delete_buffer(buffer);
  return status;
}
