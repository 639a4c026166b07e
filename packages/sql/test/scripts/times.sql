-- An abbreviation means what it does in the session's zone, on that date.
SET timezone = 'Asia/Kolkata';
SELECT timestamptz '2024-07-01 12:00 IST', timestamp '2024-07-01 12:00' AT TIME ZONE 'IST';
SELECT to_timestamp('2024-07-01 12:00 IST', 'YYYY-MM-DD HH24:MI TZ'), make_timestamptz(2024, 7, 1, 12, 0, 0, 'IST');
SELECT to_char(timestamptz '2024-07-01 12:00', 'TZ tz OF'), to_char(timestamptz '1800-01-01', 'TZ');
SET timezone = 'Asia/Shanghai';
SELECT timestamptz '2024-07-01 12:00 CST', timestamptz '2024-07-01 12:00 CDT', timestamptz '2024-07-01 12:00 IST';
SET timezone = 'Europe/Dublin';
SELECT timestamptz '2024-07-01 12:00 IST', timestamptz '1916-07-01 12:00 IST', to_char(timestamptz '2024-01-01', 'TZ');
SET timezone = 'Europe/Lisbon';
SELECT to_char(d, 'TZ') FROM unnest('{1994-01-01, 2024-07-01, 2024-01-01}'::timestamptz[]) d;
SET timezone = 'Asia/Kathmandu';
SELECT to_char(timestamptz '2024-07-01', 'TZ FMOF TZH:TZM'), timestamptz '2024-07-01 12:00 LMT';
SET timezone = 'UTC';
SELECT timestamptz '2012-07-01 12:00 MSK', timestamptz '2015-07-01 12:00 MSK', timestamptz '2010-07-01 12:00 MSK';
SELECT timestamptz '2010-07-01 12:00 VET', timestamptz '2020-07-01 12:00 VET', timestamptz '1981-07-01 12:00 SGT';
SELECT timestamptz '2012-07-01 12:00Z' AT TIME ZONE 'MSK', timestamptz '2012-07-01 12:00Z' AT LOCAL;
SELECT timestamptz '2024-07-01 12:00 LMT';

SELECT to_char(date '2024-08-05', 'RM rm FMRM|Y,YYY|A.D. b.c.|IYY IY I IDDD|TMMonth|DDth DDSP|"RM" \"YY');
SELECT to_char(interval '-14 months 3 days -01:02:03.5', 'RM YYYY MM DD DDD HH24:MI:SS.MS Q CC');
SELECT to_char(485, 'RN'), to_char(12.4, '99V999'), to_char(0.0004859, '9.99EEEE'), to_char(482, '999th');
SELECT to_date('2006-42-4', 'IYYY-IW-ID'), to_date('2024 060', 'YYYY DDD'), to_timestamp('15:12:02.020.001230', 'HH24:MI:SS.MS.US');

-- The fields after an interval literal say how to read it, wherever it stands.
SELECT interval '1 2:03' minute to second, interval '2:03' minute to second, interval '-1 -2:03.5' minute to second;
SELECT interval '1 2' day to hour, interval '1 2:03' day to second, interval '1 2' hour, interval '3' year;
SELECT interval '1.5' day, interval '1 day 5' minute, interval '1' year to month, interval 'infinity' day;
SELECT interval '1 2' day to minute;
SELECT interval '70:00' minute to second;
SELECT '3'::text::interval day, '{3}'::interval day[];
CREATE DOMAIN hours AS interval hour;
CREATE TABLE spans (a interval hour, b interval minute to second DEFAULT '4:05', c hours DEFAULT '7');
INSERT INTO spans (a) VALUES ('5');
INSERT INTO spans VALUES ('1', '2:03', '2');
UPDATE spans SET a = '6' WHERE a < '2 hours';
SELECT * FROM spans;

-- Functions have PostgreSQL's parameter names and forms.
SELECT make_interval(mins => 5), make_interval(1, days => 2), make_interval(), make_date(day => 1, month => 2, year => 2024);
SELECT make_interval(minutes => 5);
SELECT generate_series('2024-03-30 11:00Z', '2024-04-01 11:00Z'::timestamptz, '1 day', 'Europe/Oslo');
SELECT format('a', VARIADIC NULL::int[]), concat(VARIADIC NULL::int[]), concat_ws(',', VARIADIC NULL::int[]);
SELECT format('%s', VARIADIC NULL::int[]);
SELECT value FROM json_array_elements_text('["a"]');
SELECT e, e.value FROM json_array_elements_text('["a"]') e;
SELECT random(min => 3, max => 3), random(5::int8, 5), random(1.5, 1.5);
SELECT regexp_replace('banana', 'a', 'X', 1, 2), regexp_replace(string => 'ab', pattern => 'B', replacement => '', flags => 'i');

-- A regular expression takes the longest match, whichever alternative gives it.
SELECT substring('abc' FROM 'a|ab'), regexp_match('abcd', '(a|ab)(c|bcd)?'), regexp_match('abc01234xyz', '(.*?)(\d+)(.*)');
SELECT regexp_match('abab', '(ab)\1'), 'a' ~ '(?x) a # b', 'a.' ~ '***=a.', E'a\rb' ~ '(?n)^b', 'A' ~ '\101', 'a' ~ '[[.a.]]';
SELECT 'é' COLLATE "C" ILIKE 'É', 'é' ILIKE 'É', 'é' COLLATE "C" ~* 'É', 'é' COLLATE "C" ~ '\w', 'é' ~ '\w';
SELECT upper('éa' COLLATE "C"), lower('ÉA' COLLATE "POSIX"), initcap('éa b' COLLATE "C"), lower('İ');
CREATE TABLE bytewise (w text COLLATE "C", CHECK (upper(w) <> 'É'));
INSERT INTO bytewise VALUES ('é') RETURNING upper(w), w ILIKE 'É';
SELECT width_bucket(5.35, 0.024, 10.06, 5), width_bucket(0.3, 0, 0.9, 3), to_char(1234.5678::float4, '9999.9999');
SELECT count(*) FROM bytewise WHERE w ILIKE 'É' OR w ~* 'É';
SELECT count(*) FROM bytewise WHERE w COLLATE "default" ILIKE 'É';
CREATE TABLE folded (k int, w text);
INSERT INTO folded VALUES (1, 'É'), (2, 'é');
CREATE INDEX ON folded (lower(w));
CREATE INDEX ON folded (k) WHERE w COLLATE "C" ILIKE 'é';
SET enable_seqscan = off;
SELECT k FROM folded WHERE lower(w COLLATE "C") = 'é';
SELECT k FROM folded WHERE k > 0 AND w ILIKE 'é';
CREATE FUNCTION shouted(text) RETURNS text IMMUTABLE LANGUAGE sql RETURN upper($1);
CREATE FUNCTION quoted(text) RETURNS text IMMUTABLE LANGUAGE sql AS 'SELECT upper($1)';
SELECT shouted(w), quoted(w), shouted('é'), upper('é'::name), quote_literal(ARRAY[1]) FROM bytewise;
SELECT upper(w || p) FROM bytewise, (SELECT 'a' COLLATE "POSIX") s (p);
CREATE TYPE timed AS (i interval hour);
SELECT '(3)'::timed, '{3}'::interval hour[], extract(timezone_m FROM timestamptz '2024-01-01');
