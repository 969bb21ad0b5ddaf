/* JSON into an arena: a node of 20 bytes for each value and each member, and none for punctuation. */
%code requires {
#include <stdint.h>
typedef struct { uint32_t start, end; } Span;
typedef struct { uint32_t first, last; } List;
}
%code {
#include <stdlib.h>
typedef struct { uint32_t kind, start, end, child, sibling; } Node;
enum { OBJECT, MEMBER, ARRAY };
static Node *arena;
static uint32_t used;

int yylex(void);
int scan_and_parse(char *text, size_t length);
static void yyerror(const char *message) {}

static inline uint32_t node(uint32_t kind, uint32_t start, uint32_t end, uint32_t child) {
  arena[++used] = (Node){kind, start, end, child, 0};
  return used;
}
static inline List append(List list, uint32_t item) {
  arena[list.last].sibling = item;
  return (List){list.first, item};
}
}
%union { Span span; List list; uint32_t node; }
%token <span> STRING NUMBER LITERAL '[' ']' '{' '}'
%type <node> value member
%type <list> values members
%%
value
  : STRING          { $$ = node(STRING, $1.start, $1.end, 0); }
  | NUMBER          { $$ = node(NUMBER, $1.start, $1.end, 0); }
  | LITERAL         { $$ = node(LITERAL, $1.start, $1.end, 0); }
  | '[' ']'         { $$ = node(ARRAY, $1.start, $2.end, 0); }
  | '[' values ']'  { $$ = node(ARRAY, $1.start, $3.end, $2.first); }
  | '{' '}'         { $$ = node(OBJECT, $1.start, $2.end, 0); }
  | '{' members '}' { $$ = node(OBJECT, $1.start, $3.end, $2.first); }
  ;
values : value { $$ = (List){$1, $1}; } | values ',' value { $$ = append($1, $3); } ;
members : member { $$ = (List){$1, $1}; } | members ',' member { $$ = append($1, $3); } ;
member : STRING ':' value { $$ = node(MEMBER, $1.start, $1.end, $3); } ;
%%
/* The number of nodes, or 0 for an error. The arena is reserved whole, and only the pages in use are touched. */
uint32_t bison_parse(char *text, size_t length) {
  arena = malloc((length + 2) * sizeof(Node));
  used = 0;
  return arena && scan_and_parse(text, length) == 0 ? used : 0;
}

void bison_free(void) { free(arena); }
