-- A stored expression means what the same text does in a query.
CREATE SEQUENCE s;
CREATE TABLE once (k int, a int8 DEFAULT nullif(nextval('s'), 2));
INSERT INTO once (k) VALUES (1), (2), (3);
SELECT * FROM once;
CREATE SEQUENCE c;
CREATE SEQUENCE d;
CREATE TABLE chosen (
  k int,
  a text DEFAULT CASE nextval('c') % 3 WHEN 0 THEN 'zero' WHEN 1 THEN 'one' WHEN 2.0 THEN 'two' END,
  b bool DEFAULT (nextval('d') IS DISTINCT FROM 3),
  e bool DEFAULT (nullif(currval('d'), 1) IS NOT DISTINCT FROM nullif(currval('d'), 2)),
  r text DEFAULT CASE floor(random() * 2) WHEN 0 THEN 'a' WHEN 1 THEN 'b' END
);
INSERT INTO chosen (k) SELECT generate_series(1, 60);
SELECT k, a, b, e FROM chosen WHERE k < 7;
SELECT count(r), currval('c'), currval('d') FROM chosen;
CREATE FUNCTION next_unless(n int8 DEFAULT nullif(nextval('s'), 0)) RETURNS int8 LANGUAGE sql RETURN n;
SELECT next_unless(), next_unless();
SELECT (nextval('s'), 1) < (6, 2), currval('s');
SELECT nextval(('s'::text)::regclass), currval(to_regclass('s')), setval(to_regclass('s'), 20, false);

-- A length applies even where the result is taken as text.
CREATE TABLE cut (k text, a text DEFAULT 'abcdef'::varchar(3), b text DEFAULT upper('abcdef'::varchar(2)));
CREATE UNIQUE INDEX ON cut (reverse(k::varchar(2)));
INSERT INTO cut (k) VALUES ('abc');
INSERT INTO cut (k) VALUES ('abd');
SELECT * FROM cut WHERE reverse(k::varchar(2)) = 'ba';

-- The overload that was chosen is the one that runs.
CREATE DOMAIN positive AS int CHECK (VALUE > 0);
CREATE FUNCTION kind_of(positive) RETURNS text IMMUTABLE LANGUAGE sql RETURN 'domain';
CREATE FUNCTION kind_of(int) RETURNS text IMMUTABLE LANGUAGE sql RETURN 'integer';
CREATE TABLE kinds (
  p positive CHECK (kind_of(p) = 'domain' AND kind_of(p::int) = 'integer' AND kind_of(coalesce(p, 0)) = 'integer'),
  v varchar CHECK (ARRAY[v]::text[] <@ '{a,b}'::text[] AND ARRAY[v::text] <@ '{a}'::text[]),
  t regtype DEFAULT pg_typeof(1::positive),
  j text DEFAULT concat_ws('-', VARIADIC ARRAY[1, 2]),
  n int DEFAULT num_nulls(VARIADIC '{1,NULL,NULL}'::int[])
);
INSERT INTO kinds (p, v) VALUES (1, 'a') RETURNING *;
INSERT INTO kinds (p, v) VALUES (1, 'b');

-- Casts follow one set of rules.
CREATE DOMAIN exact AS float8;
CREATE DOMAIN present AS int NOT NULL;
CREATE TABLE casts (
  k int,
  a exact[] DEFAULT ARRAY[0.1::float8 + 0.2]::float8[],
  b int8[] DEFAULT '1 2'::int2vector::int2[],
  c text[] DEFAULT ARRAY[true, NULL],
  d varchar(2)[] DEFAULT '[0:1]={abc,d}'::text[]::varchar(2)[]
);
SET extra_float_digits = 0;
INSERT INTO casts (k) VALUES (1);
RESET extra_float_digits;
SELECT * FROM casts;
SELECT '{1,NULL}'::int[]::present[];
CREATE TABLE absent (k int, a present[] DEFAULT ARRAY[nullif(random()::int * 0, 0)]::int[]);
INSERT INTO absent (k) VALUES (1);
DROP TABLE absent;
CREATE FUNCTION same(int, int) RETURNS bool IMMUTABLE LANGUAGE sql RETURN $1 IS NOT DISTINCT FROM $2;
CREATE OPERATOR === (leftarg = int, rightarg = int, function = same);
CREATE TABLE lenient (k int, a bool DEFAULT (NULL::int === ANY (ARRAY[1, NULL])));
INSERT INTO lenient (k) VALUES (1) RETURNING a;
CREATE TABLE zoned (t timestamptz, n int);
CREATE INDEX ON zoned (('at ' || t));
CREATE INDEX ON zoned (('at ' || n));

-- A domain's constraints are listed, and can be dropped by name.
CREATE DOMAIN titled AS text CONSTRAINT needed NOT NULL CHECK (VALUE <> '');
SELECT conname, contype FROM pg_constraint WHERE contypid IN ('present'::regtype, 'titled'::regtype);
SELECT pg_get_constraintdef(oid) FROM pg_constraint WHERE contypid = 'present'::regtype;
ALTER DOMAIN present DROP CONSTRAINT present_not_null;
ALTER DOMAIN titled DROP CONSTRAINT needed;
SELECT NULL::present, NULL::titled;
SELECT conname FROM pg_constraint WHERE contypid IN ('present'::regtype, 'titled'::regtype);
CREATE TYPE planet AS ENUM ('mercury', 'venus', 'earth', 'mars', 'jupiter', 'saturn');
ALTER TYPE planet ADD VALUE 'uranus';
SELECT enumlabel FROM pg_enum WHERE enumtypid = 'planet'::regtype ORDER BY oid;
CREATE FUNCTION first_label(anyarray) RETURNS anyenum LANGUAGE sql AS 'SELECT $1[1]';
SELECT first_label(ARRAY[1]);
SELECT first_label(ARRAY['mars'::planet]);
CREATE FUNCTION plain(anyelement) RETURNS anynonarray LANGUAGE sql AS 'SELECT $1';
SELECT plain(ARRAY[1]);
SELECT plain(1);

-- A VARIADIC array reaches a function as it is.
CREATE FUNCTION shown(VARIADIC int[]) RETURNS text LANGUAGE sql RETURN coalesce($1::text, 'none');
CREATE FUNCTION sure(int, VARIADIC int[]) RETURNS text STRICT LANGUAGE sql RETURN $2::text;
SELECT shown(VARIADIC NULL::int[]), shown(VARIADIC '[0:1][1:1]={{1},{2}}'::int[]), shown(1, NULL);
SELECT sure(1, NULL, 2), sure(NULL, 2), sure(1, VARIADIC NULL::int[]), proisstrict FROM pg_proc WHERE proname = 'sure';
