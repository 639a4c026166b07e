-- An aggregate belongs to the nearest query whose columns it reads.
CREATE TABLE o (x int, g int);
CREATE TABLE i (y int);
INSERT INTO o VALUES (1, 1), (2, 1), (3, 2);
INSERT INTO i VALUES (10), (20);
SELECT (SELECT count(*) FILTER (WHERE o.x > 1)) FROM o;
SELECT (SELECT count(*) FILTER (WHERE o.x > 1) FROM i) FROM o;
SELECT (SELECT count(*) FILTER (WHERE y > x * 9) FROM i) FROM o;
SELECT (SELECT sum(x) FILTER (WHERE y > 10) FROM i) FROM o;
SELECT (SELECT array_agg(1 ORDER BY x)) FROM o;
SELECT g, (SELECT max(y + sum(x)) FROM i) FROM o GROUP BY g;
SELECT g, (SELECT (SELECT sum(x) + y) FROM i WHERE y = 10) FROM o GROUP BY g;
SELECT g FROM o GROUP BY g HAVING EXISTS (SELECT FROM i WHERE y = count(x) * 10 AND y > 10);
SELECT (SELECT max((SELECT y + x FROM i LIMIT 1))) FROM o;
SELECT (SELECT m FROM (SELECT max(x) AS m) s) FROM o;
SELECT x, (SELECT sum(x)) FROM o;
SELECT * FROM o WHERE x = (SELECT max(o.x));
SELECT (SELECT max(sum(x))) FROM o;
SELECT * FROM o, LATERAL (SELECT max(x)) s;
UPDATE o SET x = (SELECT max(x));

-- A volatile function sees the rows written so far; a stable one and a subquery do not.
CREATE TABLE t (k int PRIMARY KEY, n int8);
INSERT INTO t VALUES (1, 1), (2, 1), (3, 1);
CREATE FUNCTION so_far() RETURNS numeric VOLATILE LANGUAGE sql AS 'SELECT sum(n) FROM t';
CREATE FUNCTION at_start() RETURNS numeric STABLE LANGUAGE sql AS 'SELECT sum(n) FROM t';
UPDATE t SET n = so_far() RETURNING *;
UPDATE t SET n = at_start() + k RETURNING *;
UPDATE t SET n = so_far() - (SELECT sum(n) FROM t u WHERE u.k <> t.k) RETURNING *;
UPDATE t SET n = nullif(so_far(), at_start()) RETURNING *;
UPDATE t SET n = 1;
UPDATE t SET n = so_far() + y FROM i WHERE y = 10 RETURNING k, n, y;
UPDATE t SET n = 1;
UPDATE t SET n = 5 WHERE so_far() < 10 RETURNING *;
TRUNCATE t;
INSERT INTO t VALUES (1, 5), (2, 5), (3, 1);
DELETE FROM t WHERE so_far() > 5 RETURNING *;
INSERT INTO t SELECT k, at_start() FROM generate_series(4, 6) k RETURNING *;
INSERT INTO t SELECT k + 10, so_far() FROM t RETURNING *;
INSERT INTO t VALUES (21, at_start()), (22, at_start()) RETURNING *;
UPDATE t SET k = k + 100 WHERE k > 3 RETURNING k;
UPDATE t SET n = n + y FROM (VALUES (1), (1)) v (y) WHERE k = 3 RETURNING n;
DELETE FROM t WHERE n < (SELECT avg(n) FROM t) RETURNING k;
UPDATE t SET n = 0 RETURNING (SELECT sum(n) FROM t);
INSERT INTO t VALUES (1, 1), (2, 2) RETURNING (SELECT count(*) FROM t);
DELETE FROM t WHERE k < 50 RETURNING k, (SELECT count(*) FROM t u WHERE u.k <= t.k), at_start();
CREATE TABLE tree (id int PRIMARY KEY, parent int REFERENCES tree ON DELETE CASCADE ON UPDATE CASCADE);
INSERT INTO tree VALUES (1, NULL), (2, 1), (3, 2);
UPDATE tree SET id = id + 10;
SELECT * FROM tree;
DELETE FROM tree RETURNING id;

-- A percentile's fraction has one value for its group.
SELECT percentile_disc(x / 10.0) WITHIN GROUP (ORDER BY x) FROM o;
SELECT g, percentile_disc(g / 2.0) WITHIN GROUP (ORDER BY x) FROM o GROUP BY g;
SELECT (SELECT percentile_disc(x / 10.0) WITHIN GROUP (ORDER BY 1)) FROM o;
