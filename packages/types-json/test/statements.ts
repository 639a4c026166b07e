// Statements to run beside PostgreSQL: each form with every document that could tell them apart.

const quote = (text: string) => `'${text.replaceAll("'", "''")}'`;
const lines = (block: string) => block.trim().split(/\s*\n\s*/);
const words = (block: string) => block.trim().split(/\s*(?:\n| ; )\s*/);
const pairs = (as: string[], bs: string[], make: (a: string, b: string) => string) =>
  as.flatMap((a) => bs.map((b) => make(a, b)));

const TEXTS = [
  ...['', '  ', ' 1 ', '"a\nb"', '\t[\r\n1]', '1\f'],
  ...words(String.raw`
    "" ; '' ; "abc ; "\n\"\\\/" ; "\v" ; "\u" ; "\u00" ; "\u000g" ; "\u0000" ; "\\u0000" ; "\uaBcD" ; "\u001f\u007f"
    "\ud83d\ude04" ; "\ud83d\ud83d" ; "\ude04\ud83d" ; "\ud83dX" ; "\ude04" ; "é😄"
    0 ; -0 ; -0.00 ; 01 ; 0.10 ; 1. ; .5 ; +1 ; - ; 1e100 ; 1.50E+1 ; 12e-5 ; 1f2 ; 0.x1 ; 1e ; 1e999999 ; 9223372036854775808
    [] ; [[[[]]]] ; [1,2,] ; [1,2 ; [1 2] ; {} ; {"a"} ; {1:2} ; {"a",1} ; {"a"::1} ; {"a":1,} ; {"a":1:2} ; {"a":1,3}
    {"bb":1,"a":2,"c":{"é":1,"zz":2,"":3},"a":[4]} ; {"a":1,"a":2,"a":3} ; true ; false ; null ; tru ; trues ; true false ; NULL ; NaN`),
];

export const DOCUMENTS = words(`
  null ; true ; false ; 1 ; 1.0 ; -1.5 ; -10 ; 0.05 ; 10 ; "a" ; "b" ; "aa" ; "" ; [] ; {} ; [null] ; [1] ; ["a"] ; [[1]] ; [{}] ; [[]]
  [1, 2, 2.0] ; ["a", "b", 1, null] ; [1, [2, "a"], {"a": 1}] ; [{"a": 1, "b": 2}, {"a": [3]}] ; {"a": 1} ; {"b": 1} ; {"aa": 1} ; {"a": null}
  {"a": 1.00, "b": "c"} ; {"a": [1, 2], "1": 5} ; {"a": {"b": [1, {"c": null}], "a": 2}, "b": []} ; {"a": {}}`);

const PLACES = words(`
  {} ; {a} ; {x} ; {0} ; {-1} ; {9} ; {-9} ; {a,0} ; {a,b} ; {a,b,1,c} ; {a,b,-1} ; {a,x,y} ; {1,5} ; {x,2,y} ; {a,NULL} ; {NULL} ; {" 1"} ; {""} ; {{a}} ; {99999999999}`);

const documents = `CREATE TABLE docs AS SELECT n, d::jsonb FROM unnest(ARRAY[${DOCUMENTS.map(quote)}]) WITH ORDINALITY u(d, n)`;
const SOME = words(
  `"a" ; [] ; {} ; [1, [2, "a"], {"a": 1}] ; {"a": {"b": [1, {"c": null}], "a": 2}, "b": []} ; {"a": [1, 2], "1": 5}`,
);

/** Each line with `json` and then `jsonb` in place of `JSON`. */
const both = (block: string) =>
  ['json', 'jsonb'].flatMap((type) => lines(block).map((line) => line.replaceAll('JSON', type)));

export const VALUE_STATEMENTS = [
  documents,
  ...pairs(TEXTS, ['jsonb', 'json'], (text, type) => `SELECT ${quote(text)}::${type}`),
  ...pairs(
    TEXTS.filter((text) => text.includes('\\u')),
    [`-> 'a'`, `->> 'a'`],
    (text, operation) => `SELECT ${quote(`{"a": ${text}, "b": 1}`)}::json ${operation}`,
  ),
  ...'= <> < <= > >= @> <@ ||'
    .split(' ')
    .map((operator) => `SELECT a.n, b.n, a.d ${operator} b.d FROM docs a, docs b`),
  ...words(`
    d -> 'a' ; d ->> 'a' ; d -> 0 ; d ->> -1 ; d -> 2 ; d -> -9 ; d -> NULL::text ; d ? 'a' ; d ? '1' ; d ?| '{x,b,NULL}' ; d ?& '{a,b}' ; d ?& '{}' ; d ?| '{}' ; d ?& '{NULL}'
    d['a'] ; d[0] ; d['a']['b'][1] ; d[-1] ; d['0'] ; d[NULL] ; d[1.0] ; d[0:1] ; d[0::int8] ; d[1::int2] ; d['a'::varchar] ; jsonb_typeof(d) ; jsonb_pretty(d)
    jsonb_strip_nulls(d) ; jsonb_strip_nulls(d, true) ; json_strip_nulls(d::json, strip_in_arrays => true) ; d::json ; d::text ; to_json(d) ; to_jsonb(ARRAY[d]) ; jsonb_extract_path(d, 'a', 'b')
    jsonb_extract_path_text(d, VARIADIC '{a}') ; jsonb_cmp(d, '[1]')`).map(
    (expression) => `SELECT n, ${expression} FROM docs`,
  ),
  ...pairs(
    PLACES,
    ['#>', '#>>'],
    (path, operator) => `SELECT n, d ${operator} '${path}' FROM docs`,
  ),
  ...pairs(SOME, PLACES, (document, path) => `'${document}'::jsonb, '${path}'::text[]`).flatMap(
    (given) => [
      `SELECT jsonb_set(${given}, '0'), jsonb_set(${given}, '0', false), jsonb_delete_path(${given})`,
      `SELECT jsonb_insert(${given}, '0'), jsonb_insert(${given}, '0', true)`,
    ],
  ),
  ...pairs(
    SOME,
    words(`- 'a' ; - 1 ; - -1 ; - -9 ; - '{a,b,NULL}'::text[] ; ::int ; ::bool`),
    (document, operation) => `SELECT '${document}'::jsonb ${operation}`,
  ),
  ...pairs(
    words('1.5 ; null ; true ; 40000 ; 1e40'),
    words('int2 ; int4 ; int8 ; float4 ; float8 ; numeric ; bool'),
    (document, type) => `SELECT '${document}'::jsonb::${type}`,
  ),
  'CREATE TABLE edited (d jsonb)',
  ...pairs(
    ['NULL', ...SOME.map(quote)],
    words(
      `['a'] ; [4] ; [-1] ; [-9] ; ['x'][2]['y'] ; [1][0][0] ; ['a']['b'][3] ; [5]['k'] ; [NULL] ; ['0']`,
    ),
    (document, subscripts) =>
      `INSERT INTO edited VALUES (${document})\nUPDATE edited SET d${subscripts} = '7' RETURNING d\nTRUNCATE edited`,
  ).flatMap(lines),
  ...lines(`
    INSERT INTO edited VALUES ('{}')
    UPDATE edited SET d['a'] = NULL, d['b'] = '[1]' RETURNING d
    UPDATE edited SET d['a'] = 1
    UPDATE edited SET d[1:2] = '1'
    SELECT d FROM docs ORDER BY d, n
    SELECT count(DISTINCT d), count(*) FROM docs
    SELECT count(*) FROM docs a JOIN docs b USING (d)
    SELECT count(*) FROM docs GROUP BY d
    SELECT jsonb_set_lax('{"a":1}', '{a}', NULL), jsonb_set_lax('{"a":1}', '{b}', '2', false)
    SELECT jsonb_set_lax('{"a":1}', '{a}', NULL, null_value_treatment => t) FROM unnest('{delete_key,return_target,use_json_null}'::text[]) t
    SELECT jsonb_set_lax('{"a":1}', '{a}', NULL, true, 'raise_exception')
    SELECT jsonb_set_lax('{"a":1}', '{a}', NULL, true, 'other')
    SELECT jsonb_set_lax('{"a":1}', '{a}', NULL, true, NULL)
    SELECT pg_input_is_valid('{"a":true', 'jsonb'), pg_input_is_valid('{"a":1}', 'jsonb')
    SELECT array_to_json(ARRAY[[1,2],[3,4]], true), array_to_json('{}'::int[], true), array_to_json(array_agg(q), false) FROM (SELECT 1 a) q
    SELECT row_to_json(q, true) FROM (SELECT 1 a, ARRAY[ROW(1, 'x')] b, '{"a" :  1}'::json c) q
    CREATE DOMAIN needed AS int NOT NULL
    CREATE DOMAIN three AS int[] CHECK (array_length(VALUE, 1) = 3)
    CREATE TYPE small AS (a text, b int, c timestamp)
    CREATE DOMAIN ordered AS small CHECK ((VALUE).b > 0)
    CREATE TYPE wide AS (ia int[], ta text[], three three, c char(4), ca char(3)[], js json, jsb jsonb, jsa json[], rec small, reca small[], o ordered)
    CREATE TYPE demanding AS (i needed)
    SELECT jsonb_populate_record_valid(NULL::wide, d) FROM unnest(ARRAY['{"c": "abcde"}', '{"c": "a"}', '{"ia": 1}', '{"three": [1]}']::jsonb[]) d`),
  ...both(`
    SELECT to_JSON(timestamptz '2014-05-28 12:22:35.6-04'), to_JSON(date 'infinity'), to_JSON('NaN'::float8), to_JSON(1e20::float8), to_JSON('a'::text), to_JSON(NULL::int)
    SELECT to_JSON(q), JSON_agg(q) OVER () FROM (SELECT 1 b, ARRAY[[1.50], [NULL]] a, ROW('x', true) aa) q
    SELECT JSON_agg(x ORDER BY x), JSON_agg_strict(x ORDER BY x) FROM unnest('{2,NULL,1}'::int[]) x
    SELECT JSON_agg(x), JSON_object_agg(x, x) FROM generate_series(1, 0) x
    SELECT JSON_agg_strict(x), JSON_object_agg_strict(1, x) FROM unnest('{NULL}'::int[]) x
    SELECT JSON_object_agg(k, v), JSON_object_agg_strict(k, v) FROM (VALUES ('b', 1), ('a', NULL), ('b', 3)) t(k, v)
    SELECT JSON_object_agg_unique(k, v), JSON_object_agg_unique_strict(k, v) FROM (VALUES (1.5, 1), (2, NULL)) t(k, v)
    SELECT JSON_object_agg_unique_strict(k, v) FROM (VALUES (1, 1), (1, NULL)) t(k, v)
    SELECT JSON_object_agg(NULL::text, 1)
    SELECT JSON_build_array(), JSON_build_array('a', 1, NULL, true, JSON '{"x": 1}'), JSON_build_array(VARIADIC '{{1,2},{3,NULL}}'::int[]), JSON_build_array(VARIADIC NULL::text[]), JSON_build_array(VARIADIC '{}'::text[])
    SELECT JSON_build_object(), JSON_build_object('b', 1, 2, ARRAY[1], true, NULL, date '2020-01-01', 1), JSON_build_object(VARIADIC '{a,1,b,NULL}'::text[])
    SELECT JSON_build_object('a')
    SELECT JSON_build_object(NULL, 1)
    SELECT JSON_build_object(ARRAY[1], 1)
    SELECT JSON_build_object(JSON '{"a": 1}', 1)
    SELECT JSON_object('{}'), JSON_object('{b,1,a,NULL,"c d",""}'), JSON_object('{{a,1},{b,2}}'), JSON_object('{a,b}', '{1,NULL}'), JSON_object('{}', '{}')
    SELECT JSON_object('{a,b,c}')
    SELECT JSON_object('{{a},{b}}')
    SELECT JSON_object('{{{a,b}}}')
    SELECT JSON_object('{NULL,b}')
    SELECT JSON_object('{a,b}', '{1}')
    SELECT JSON_object('{{a,b}}', '{{1,2}}')
    SELECT * FROM JSON_each('{"b": [1,  2], "a": null, "c": "x\\ty", "b": 1.0}')
    SELECT JSON_each_text('{"b": [1,  2], "a": null, "c": "x\\ty"}')
    SELECT JSON_each('[]')
    SELECT * FROM JSON_array_elements('[1, null, "a", {"a":  1}]')
    SELECT value FROM JSON_array_elements_text('[1, null, "a", {"a":  1}]') q
    SELECT q FROM JSON_array_elements('[1]') q
    SELECT JSON_array_elements('{}')
    SELECT JSON_array_length('[1, [2]]'), JSON_object_keys('{"b": 1, "a": 2}')
    SELECT JSON_array_length('1')
    SELECT JSON_object_keys('[]')
    SELECT JSON_strip_nulls('{"a": null, "b": [null, {"c": null}], "d": "\\u0041", "e": 1e2}'), JSON_strip_nulls(NULL)
    SELECT * FROM JSON_populate_record(NULL::small, '{"a": [1,  2], "x": 1, "c": "2012-12-31"}')
    SELECT JSON_populate_record(ROW('x', 3, NULL)::small, d) FROM unnest(ARRAY['{}', '{"a": null}', '{"b": "4"}', NULL]::JSON[]) d
    SELECT JSON_populate_record(NULL::small, '{"b": 1.5}')
    SELECT JSON_populate_record(NULL::small, '[]')
    SELECT JSON_populate_record(NULL::demanding, '{}')
    SELECT JSON_populate_record(NULL::demanding, '{"i": 1}')
    SELECT JSON_populate_record(NULL::ordered, '{"b": 1}')
    SELECT JSON_populate_record(NULL::ordered, '{"b": 0}')
    SELECT JSON_populate_record(ROW(1, 2), '{"f1": 0}')
    SELECT JSON_populate_record(1, '{}')
    SELECT JSON_populate_recordset(ROW(1, 2), '[{"f1": 0}, {}]')
    SELECT * FROM JSON_populate_recordset(ROW('x', 3, NULL)::small, '[{"a": "y"}, {"b": 1}]')
    SELECT * FROM JSON_populate_recordset(NULL::small, '[1]')
    SELECT * FROM JSON_populate_recordset(NULL::small, '{}')
    SELECT * FROM JSON_populate_record(NULL::record, '{"x": 7}') AS (x int, y int)
    SELECT * FROM JSON_populate_recordset(NULL::record, '[{"x": 7}]') AS (x int, y int)
    SELECT JSON_populate_record(NULL::record, '{"x": 7}')
    SELECT * FROM JSON_to_record('{"a": 1, "c": ["ab", 1], "n": 1.256, "r": {"b": 2}}') AS t(a int, b text, c char(3)[], n numeric(3, 1), r small)
    SELECT * FROM JSON_to_recordset('[{"a": 1, "j": "x"}, {"j": {"k": 1}}]') AS t(a int, j json)
    ${words(String.raw`
      "ia": null ; "ia": 1 ; "ia": [] ; "ia": [[], []] ; "ia": [[1, 2], [null, "4"]] ; "ia": [[1], 2] ; "ia": [[1], [2, 3]] ; "ia": "{1,2}" ; "ia": [1, [2]]
      "ta": ["a", [1,  2], {"b": 1}] ; "three": [1, 2, 3] ; "three": [1] ; "c": "ab" ; "c": "abcde" ; "ca": [1, "ab"] ; "js": "a\"b" ; "js": [1,  2] ; "jsb": "1" ; "jsb": null
      "jsa": [1, "a", null, {"k":  1}] ; "rec": {"a": "x", "z": 1} ; "rec": "(a,1,)" ; "rec": 1 ; "rec": [1] ; "reca": [{"b": 1}, null, "(a,2,)"] ; "reca": [1] ; "o": {"b": 1} ; "o": {"b": 0}`)
      .map((member) => `SELECT * FROM JSON_populate_record(NULL::wide, '{${member}}')`)
      .join('\n')}`),
];

const PATH_TEXTS = [
  '',
  ...words(String.raw`
    $ ; strict $ ; LAX $ ; strict ; $.a.* ; $.*[*] ; $.a[0, 1 to 2, last - 1] ; $.** ; $.**{2}.b ; $.**{2 to last} ; $.**{last} ; $.**{last to 2} ; $.**{0 to last} ; $.**{1.5}
    $+1 ; $--+1 ; 1 * 2 + 4 % -3 != false ; 1 - (2 - 3) ; (1 - 2) - 3 ; -(1 + 2) ; - - 1 ; -$.a ; (-$.a).b ; -1.5.abs() ; (-1).abs() ; ($.a + 1).b ; 1 + ($.a > 2).c ; (($)) ; ($.a).b
    "\b\f\r\n\t\v\"\'\\" ; "\x50\u0067\u{53}\u{00004C}" ; $.foo\x50\t\"bar ; "\z" ; "\x5" ; "\u12" ; "\u{}" ; "\u0000" ; "\ud83d\ude04" ; "\ud83dx" ; "abc ; $.a\ ; $ /* c */ . a ; $ /* c
    $a ; $"a b".c ; $1 ; $.null ; $.last.size ; $.TRUE ; TRUE ; null.type() ; "a".type() ; 1.type() ; (1).type() ; 1..e ; 1.e ; 1.2.e ; 1.e3 ; 1e3.e ; .5 ; 1. ; 00 ; 1a ; 1e ; 1e+ ; 0.0010e-1 ; -.1e+1
    0x1F ; 0o17 ; 0b101 ; 0x ; 0b2 ; 1_000.000_5 ; 1__0 ; 1_ ; _1 ; 1._5 ; 0x_1 ; 1e1_0 ; $.1 ; a ; @ ; last ; $[last] ; $ ? (last > 0) ; $[0 ? (last > 0)] ; $[@] ; $[] ; $[1 > 2] ; $ #
    $ ? (@ == 1 || @ <> 2 && !(@ < 3)) ; $ ? ((@ == 1 || @ == 2) && @ == 3) ; $ ? (@) ; $ ? (!@) ; $ ? (!exists(@.a)) ; $ ? ((@ > 1) is unknown) ; $ ? (exists(@) is unknown) ; 1 == 2 == 3 ; (1 == 2) + 3 ; 1 && 2 ; $ = 1
    $ ? (@ starts with "a") ; $ ? (@ starts with $v) ; $ ? (@ starts with 1) ; $ like_regex "a" ; $ + 1 like_regex "a" flag "smii" ; $ like_regex "(" ; $ like_regex "(" flag "xq" ; $ like_regex "a" flag "x" ; $ like_regex "a" flag "z" ; $ like_regex "a" flag ""
    $ ? (@ like_regex "a" && @ > 1) ; $.a.SIZE().keyvalue() ; $.nothing() ; $.abs(1) ; $.decimal(4, -2) ; $.decimal(+4) ; $.decimal(1, 2, 3) ; $.datetime("HH24") ; $.time(2).time_tz().timestamp_tz(3) ; $.time(-1) ; $.date(1)`),
];

export const PATHS = words(`
  $ ; $.a ; $.a.b ; $.* ; $[*] ; $[*].a ; $[0] ; $[1 to last] ; $[last, 0.9] ; $[-1] ; $[2 to 1] ; $["a"] ; $[1e10] ; $[$.size() - 1] ; $.** ; $.**{1} ; $.**{2 to last}.c ; $.**{last} ; $.**.a[*]
  $ ? (@ == 1) ; $ ? (@.a == 1) ; $.a ? (@ > 1) ; $ ? (@ != null) ; $[*] ? (@ starts with "a") ; $.** ? (@ like_regex "^A" flag "i") ; $ ? (exists(@.a.b)) ; $[*] ? ((@ > 0) is unknown) ; $ ? (!(@.a == 1) || @.b == "c")
  $.*.a ? (@ == 2) ; $.**.c == null ; $.a == 1 ; 2 == $.a[*] ; $.a == 1 && $.b == "c" ; $.a == 1 || $.b == 1 ; $[*] > 1 ; $[*] == $[*] ; $ == "a" ; exists($.b) ; $.a.type() == "number" ; $.keyvalue().key == "a"
  -$ ; +$[*] ; $ + 1 ; $.a * 2.5 ; 7 / $ ; $[0] % 2 ; $.type() ; $.size() ; $.**.size() ; $.abs() ; $.floor() ; $.ceiling() ; $.keyvalue() ; $.** ? (@.type() == "object").keyvalue() ; $.keyvalue().keyvalue().id ; $.string() ; $.boolean() ; $.double()`);

const SCALARS = words(`
  1.5 ; -2.5 ; 0 ; 12345.678 ; 1e400 ; 3000000000 ; "1.23" ; " 12 " ; "1e3" ; "nan" ; "-inf" ; "x" ; "YES" ; "of" ; " t" ; true ; null ; ["1", 2] ; {}`);

const DATETIMES = words(`
  2023-08-15 ; 2023-02-30 ; 12:34:56 ; 12:34:56.789 ; 12:34:56+3 ; 12:34:56 +05:30 ; 12:34:56 -05:30 ; 23:59:59.9-3:10 ; 2023-08-15 12:34:56 ; 2023-08-15T23:59:59.75 ; 2023-08-15t12:34:56
  2023-08-15 02:34:56.789 +05:30 ; 2023-08-15T12:34:56Z ; 2023-08-15T12:34:56.7EST ; 12:34 ; 1000000-01-01 ; bogus`);

const TEMPLATES = lines(`
  10-03-2017|dd-mm-yyyy
  10-03-2017 12:34|dd-mm-yyyy
  10-03-2017|dd-mm-yyyy HH24:MI
  10-03-2017 12:34 +05|dd-mm-yyyy HH24:MI TZH
  10-03-2017 12:34 -05:20|dd-mm-yyyy HH24:MI TZH:TZM
  10.03.2017 12:35 +1|dd.mm.yyyy HH24:MI TZH
  10-03-2017 12:34|dd-mm-yyyy HH24:MI TZH
  10-03-2017T12:34:56|dd-mm-yyyy\\"T\\"HH24:MI:SS
  10-03-2017t12:34:56|dd-mm-yyyy\\"T\\"HH24:MI:SS
  10-03-2017T12:34:56|dd-mm-yyyyTHH24:MI:SS
  20170310|YYYYMMDD
  10 Mar 17|DD Mon YY
  01:02:03.45 pm|HH12:MI:SS.MS AM
  13:02|HH12:MI
  25:00|HH24:MI
  12:34 +05|HH24:MI TZH
  10/03/2017|dd-mm-yyyy
  aaaa|HH24
  12|a
  2017 +1|YYYY TZH`).map((line) => line.split('|'));

export const PATH_STATEMENTS = [
  documents,
  ...PATH_TEXTS.map((text) => `SELECT ${quote(text)}::jsonpath`),
  ...pairs(['lax', 'strict'], PATHS, (mode, path) => `'${mode} ${path}'`).flatMap((path) => [
    `SELECT n, jsonb_path_query_array(d, ${path}, silent => true), d @? ${path}, d @@ ${path} FROM docs`,
    ...SOME.slice(3, 5).map((document) => `SELECT jsonb_path_query('${document}', ${path})`),
  ]),
  ...pairs(
    SCALARS,
    words('double() ; bigint() ; integer() ; number() ; boolean() ; decimal(6, 1) ; string()'),
    (scalar, method) => `SELECT jsonb_path_query('${scalar}', '$.${method}')`,
  ),
  ...TEMPLATES.map(
    ([text, template]) => `SELECT jsonb_path_query('"${text}"', '$.datetime("${template}")')`,
  ),
  `SET timezone = 'America/Los_Angeles'`,
  ...pairs(
    DATETIMES,
    words(
      'datetime() ; datetime().type() ; date() ; time(0) ; timestamp(1) ; timestamp_tz().string()',
    ),
    (text, method) => `('"${text}"', '$.${method}')`,
  ).flatMap((call) => [`SELECT jsonb_path_query${call}`, `SELECT jsonb_path_query_tz${call}`]),
  `SET timezone = 'Asia/Tokyo'`,
  ...DATETIMES.flatMap((text) => [
    `SELECT jsonb_path_query_tz('"${text}"', '$.time_tz()')`,
    ...pairs(['', '_tz'], ['<', '=='], (suffix, operator) => {
      const path = `$[*] ? (@.datetime() ${operator} "${text}".datetime())`;
      return `SELECT jsonb_path_query_array${suffix}('${JSON.stringify(DATETIMES)}', '${path}')`;
    }),
  ]),
  ...lines(`
    SELECT jsonb_path_query('[1, 2, 3]', '$[*] ? (@ > $x.min)', '{"x": {"min": 1}}')
    SELECT jsonb_path_query('1', '$x.keyvalue()', '{"a": 1.5, "x": {"min": 1}}')
    SELECT jsonb_path_query('1', '$x', silent => true)
    SELECT jsonb_path_query('1', '$', '[]')
    SELECT jsonb_path_query('1', '$.decimal(0)', silent => true)
    SELECT jsonb_path_query('1', '$.decimal(12345678901)')
    SELECT jsonb_path_query('"12:00:00"', '$.time(12345678901)')
    SELECT jsonb_path_query('["a\\nb", "a.b"]', p::jsonpath) FROM unnest(ARRAY['$ ? (@ like_regex "a.b")', '$ ? (@ like_regex "a.b" flag "s")', '$ ? (@ like_regex "a[^x]b")', '$ ? (@ like_regex "a[.]b")', '$ ? (@ like_regex "^b" flag "m")', '$ ? (@ like_regex "A.b" flag "qi")']) p
    SELECT jsonb_path_query_first('[{"a": 1}, {}]', 'strict $[*].a')
    SELECT jsonb_path_query_first('[{"a": 1}, {}]', 'strict $[*].a', silent => true), jsonb_path_query_first('[]', '$[*]')
    SELECT jsonb_path_exists('[{"a": 1}, {}]', 'strict $[*].a')
    SELECT jsonb_path_exists('[1]', '$[*] / 0', '{}', true), jsonb_path_match('[true]', '$[0]'), jsonb_path_match('null', '$')
    SELECT jsonb_path_match('[true, true]', '$[*]')`),
];
