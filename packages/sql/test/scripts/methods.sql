CREATE ACCESS METHOD gist2 TYPE INDEX HANDLER gisthandler;
CREATE ACCESS METHOD gist2 TYPE INDEX HANDLER gisthandler;
CREATE ACCESS METHOD gist TYPE INDEX HANDLER bthandler;
CREATE ACCESS METHOD bogus TYPE INDEX HANDLER int4in;
CREATE ACCESS METHOD bogus TYPE INDEX HANDLER heap_tableam_handler;
CREATE ACCESS METHOD bogus TYPE TABLE HANDLER bthandler;
SELECT amname, amhandler, amtype FROM pg_am WHERE amname = 'gist2';
CREATE TABLE boxes AS SELECT g, box(point(g, g), point(g + 2, g + 2)) b FROM generate_series(1, 500) g;
CREATE INDEX by_box ON boxes USING gist2 (b);
CREATE OPERATOR CLASS box_ops DEFAULT FOR TYPE box USING gist2 AS
  OPERATOR 3 &&, OPERATOR 7 @>, OPERATOR 8 <@,
  FUNCTION 1 gist_box_consistent(internal, box, smallint, oid, internal),
  FUNCTION 2 gist_box_union(internal, internal),
  FUNCTION 5 gist_box_penalty(internal, internal, internal),
  FUNCTION 6 gist_box_picksplit(internal, internal),
  FUNCTION 7 gist_box_same(box, box, internal);
ALTER OPERATOR FAMILY box_ops USING gist2 ADD FUNCTION 8 (box, box) gist_box_distance(internal, box, smallint, oid, internal);
CREATE INDEX by_box ON boxes USING gist2 (b) WITH (fillfactor = 50);
SET enable_seqscan = off;
SELECT g FROM boxes WHERE b && '(100,100),(101,101)' ORDER BY g;
SELECT amname FROM pg_class JOIN pg_am ON pg_am.oid = relam WHERE relname = 'by_box';
CREATE ACCESS METHOD sorted TYPE INDEX HANDLER bthandler;
CREATE FUNCTION backwards(int, int) RETURNS int IMMUTABLE RETURN $2 - $1;
CREATE OPERATOR CLASS down FOR TYPE int USING sorted AS OPERATOR 1 >, OPERATOR 3 =, OPERATOR 5 <, FUNCTION 1 backwards;
CREATE UNIQUE INDEX ON boxes USING sorted (g down);
INSERT INTO boxes VALUES (7, NULL);
SELECT min(g), max(g), count(*) FILTER (WHERE g > 490) FROM boxes;
SELECT min(g) FROM boxes;
DROP ACCESS METHOD gist2;
DROP ACCESS METHOD gist2 CASCADE;
DROP ACCESS METHOD sorted CASCADE;
DROP ACCESS METHOD gist2;
DROP ACCESS METHOD IF EXISTS gist2;
SELECT count(*) FROM pg_indexes WHERE tablename = 'boxes';
