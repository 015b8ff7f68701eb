# The grammar of form files. `npx tsx scripts/grammar.ts` compiles it to grammar.js.
#
# It reads one logical line at a time, so that an error spoils no other line. The passes in layout/
# have joined continued lines and told keywords from names, and the statements indented under a
# line arrive as one %block token. token.ts lists the token types; tree/ builds the nodes.
#
# Repetition is left-recursive throughout, which an Earley parser reads in linear time.

@preprocessor esmodule
@{%
import { TOKEN_TYPES } from "./token.ts";
import * as expression from "./tree/expressions.ts";
import * as imports from "./tree/imports.ts";
import { append, appendAfterSeparator, first, none, one, second } from "./tree/lists.ts";
import * as statement from "./tree/statements.ts";
%}
@lexer TOKEN_TYPES


# ---- Lines and blocks

Line ->
    SimpleLine                                              {% first %}
  | Compound                                                {% one %}
  | "elif" Expression Suite                                 {% statement.elifBranch %}
  | "else" Suite                                            {% statement.elseBranch %}

Suite ->
    ":" %newline %block                                     {% statement.block %}
  | ":" SimpleLine                                          {% second %}

SimpleLine -> Simples ";":? %newline                        {% statement.simpleLine %}

Simples ->
    Simple                                                  {% one %}
  | Simples ";" Simple                                      {% appendAfterSeparator %}


# ---- Statements

Compound ->
    "def" Name "(" Parameters ")" Suite                     {% statement.def %}
  | "if" Expression Suite                                   {% statement.ifStatement %}
  | "for" Targets "in" Values Suite                         {% statement.forLoop %}
  | "iterate" Name "until" Expression Options Suite         {% statement.iterate %}
  | "adapt" "until" Expression Options Suite                {% statement.adapt %}
  | "local" Name "in" Expression On:? Test:? Suite          {% statement.local %}
  | Problem Suite                                           {% statement.withBody %}

Simple ->
    Assignees Values                                        {% statement.assign %}
  | Name %update Values                                     {% statement.update %}
  | Expression                                              {% statement.bareExpression %}
  | Equation On:? ForAll:? Options                          {% statement.equationStatement %}
  | Problem                                                 {% first %}
  | "param" Name "=" Default                                {% statement.param %}
  | "field" Name "in" Expression On:? Test:?                {% statement.field %}
  | "set" Expression "=" Expression On:? Options            {% statement.set %}
  | "refine" "where":? Expression Options                   {% statement.refine %}
  | "report" Name Value:?                                   {% statement.report %}
  | "save" ArgumentList "to" Expression Options             {% statement.output %}
  | "plot" ArgumentList "to" Expression Options             {% statement.output %}
  | "return" Values:?                                       {% statement.returnStatement %}
  | "assert" Values                                         {% statement.assertion %}
  | "pass"                                                  {% statement.pass %}
  | "from" %string "import" Imported                        {% imports.fromFile %}
  | "from" Module "import" Imported                         {% imports.fromModule %}
  | "import" Modules                                        {% imports.modules %}

Problem ->
    "solve" Equation "for" Expressions                      {% statement.solve %}
  | "spectrum" Name "of" Expression "," Expression "for" Expressions
                                                            {% statement.spectrum %}

Equation -> Expression %equals Expression                   {% statement.equation %}
On       -> "on" Expressions                                {% expression.regions %}
Test     -> "test" Name                                     {% second %}
ForAll   -> "for" Name "in" Expression                      {% statement.forAll %}
Value    -> "=" Expression                                  {% second %}

Options ->
    null                                                    {% none %}
  | Options "," Option                                      {% appendAfterSeparator %}
Option -> Name Value                                        {% statement.option %}

Assignees ->
    Values "="                                              {% one %}
  | Assignees Values "="                                    {% append %}

Default ->
    Expression                                              {% first %}
  | %additive:? %number %unit                               {% expression.quantity %}

Parameters ->
    null                                                    {% none %}
  | ParameterList ",":?                                     {% first %}
ParameterList ->
    Parameter                                               {% one %}
  | ParameterList "," Parameter                             {% appendAfterSeparator %}
Parameter -> Name Value:?                                   {% statement.parameter %}

Imported ->
    "*"                                                     {% none %}
  | ImportedNames                                           {% first %}
  | "(" ImportedNames ",":? ")"                             {% second %}
ImportedNames ->
    ImportedName                                            {% one %}
  | ImportedNames "," ImportedName                          {% appendAfterSeparator %}
ImportedName -> Name Alias:?                                {% imports.importedName %}
Alias -> "as" Name                                          {% second %}

Modules ->
    ImportedModule                                          {% one %}
  | Modules "," ImportedModule                              {% appendAfterSeparator %}
ImportedModule -> Module Alias:?                            {% imports.wholeModule %}
Module ->
    Name                                                    {% first %}
  | Module "." Name                                         {% imports.submodule %}

# What a loop binds: `i`, `a, b` or `i, (a, b)`.
Targets -> TargetList ",":?                                 {% expression.bareTuple %}
TargetList ->
    Target                                                  {% one %}
  | TargetList "," Target                                   {% appendAfterSeparator %}
Target ->
    Name                                                    {% first %}
  | "(" Targets ")"                                         {% second %}
  | "[" TargetList ",":? "]"                                {% expression.list %}


# ---- Expressions, from the loosest operator to the tightest
# Only layout/python.ts makes the tokens "lambda:", "=>" and "^".

# One value, or a tuple without brackets.
Values -> Expressions ",":?                                 {% expression.bareTuple %}

Expressions ->
    Expression                                              {% one %}
  | Expressions "," Expression                              {% appendAfterSeparator %}

Expression ->
    Or                                                      {% first %}
  | Or "if" Or "else" Expression                            {% expression.conditional %}
  | "lambda:" Parameters "=>" Expression                    {% expression.lambda %}

Or           -> And          {% first %} | Or "or" And                      {% expression.binary %}
And          -> Not          {% first %} | And "and" Not                    {% expression.binary %}
Not          -> Union        {% first %} | "not" Not                        {% expression.unary %}
              | Comparisons  {% expression.comparisons %}
Union        -> Intersection {% first %} | Union "|" Intersection           {% expression.binary %}
              | Union "^" Intersection                                      {% expression.binary %}
Intersection -> Sum          {% first %} | Intersection "&" Sum             {% expression.binary %}
Sum          -> Product      {% first %} | Sum %additive Product            {% expression.binary %}
Product      -> Factor       {% first %} | Product %multiplicative Factor   {% expression.binary %}
Factor       -> Primary      {% first %} | Primary "**" Factor              {% expression.binary %}
              | %additive Factor                                            {% expression.unary %}

Comparisons ->
    Union %comparison Union                                 {% expression.firstComparison %}
  | Comparisons %comparison Union                           {% expression.nextComparison %}

Primary ->
    %name                                                   {% expression.name %}
  | %number                                                 {% expression.number %}
  | %string                                                 {% expression.string %}
  | Primary "." Name                                        {% expression.attribute %}
  | Primary "(" Arguments ")"                               {% expression.call %}
  | Primary "[" Indices ",":? "]"                           {% expression.index %}
  | "(" Values:? ")"                                        {% expression.group %}
  | "(" Expression On ")"                                   {% expression.restricted %}
  | "(" Comprehension ")"                                   {% expression.bracketed %}
  | "[" Expressions ",":? "]"                               {% expression.list %}
  | "[" "]"                                                 {% expression.emptyList %}
  | "[" Comprehension "]"                                   {% expression.bracketed %}
  | "{" Entries "}"                                         {% expression.dict %}
  | "{" Entry Clauses "}"                                   {% expression.dictComprehension %}

Name -> %name                                               {% expression.name %}

Arguments ->
    null                                                    {% none %}
  | ArgumentList ",":?                                      {% first %}
  | Comprehension                                           {% expression.generatorArgument %}
ArgumentList ->
    Argument                                                {% one %}
  | ArgumentList "," Argument                               {% appendAfterSeparator %}
Argument ->
    Expression                                              {% expression.argument %}
  | %name "=" Expression                                    {% expression.keywordArgument %}
  | "*" Expression                                          {% expression.spreadArgument %}

Indices ->
    Index                                                   {% one %}
  | Indices "," Index                                       {% appendAfterSeparator %}
Index ->
    Expression                                              {% first %}
  | Expression:? ":" Expression:?                           {% expression.slice %}
  | Expression:? ":" Expression:? ":" Expression:?          {% expression.slice %}

Entries ->
    null                                                    {% none %}
  | EntryList ",":?                                         {% first %}
EntryList ->
    Entry                                                   {% one %}
  | EntryList "," Entry                                     {% appendAfterSeparator %}
Entry -> Expression ":" Expression                          {% expression.entry %}

Comprehension -> Expression Clauses                         {% expression.comprehension %}
Clauses ->
    Clause                                                  {% one %}
  | Clauses Clause                                          {% append %}
Clause -> "for" Targets "in" Or Filters                     {% expression.clause %}
Filters ->
    null                                                    {% none %}
  | Filters "if" Or                                         {% appendAfterSeparator %}
