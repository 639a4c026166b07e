CREATE EXTENSION pg_trgm;
CREATE EXTENSION unaccent;
CREATE EXTENSION btree_gin;
SELECT show_trgm(''), show_trgm('(*&^$@%@'), show_trgm('a b C0*%^'), show_trgm(' aA bB, 12ab ');
SELECT similarity('wow', 'WOWa '), similarity('---', '####---'), 'word' <-> 'two words';
SELECT unaccent('Crème brûlée, Łódź, Œuvre ℃'), unaccent('unaccent', 'ёлка'), ts_lexize('unaccent', 'plain'), ts_lexize('unaccent', 'é');
SELECT unaccent('nothing', 'é');

CREATE TABLE phrases (id int, body text);
INSERT INTO phrases
  SELECT n, concat_ws(' ', words[1 + n % 11], words[1 + n % 7] || words[1 + n % 3], nullif(words[1 + n % 13], 'ash'))
  FROM generate_series(1, 400) AS n,
    (SELECT '{oak,ash,Hazel,hazelnut,haze,a,banana,ana,nan,alder-elder,elders,0ak,"oa k"}'::text[] AS words) AS w;
INSERT INTO phrases VALUES (401, ''), (402, NULL), (403, '--'), (404, 'a%b_c');
SELECT id, q, similarity(q, body), word_similarity(q, body), strict_word_similarity(q, body), q <<-> body, body <->>> q
  FROM phrases, unnest('{hazel,"banana ana","elder oak a",nanash,""}'::text[]) AS q;
CREATE INDEX phrases_gin ON phrases USING gin (body gin_trgm_ops, id);
SET enable_seqscan = off;
SELECT id FROM phrases WHERE body LIKE '%zelha%' AND id < 200;
SELECT id FROM phrases WHERE body ILIKE 'HAZEL %';
SELECT id FROM phrases WHERE body LIKE '%\%b\__';
SELECT id FROM phrases WHERE body LIKE ANY (ARRAY['%nanoak%', 'nan %']);
SELECT id FROM phrases WHERE body ~ '(ban|eld)(ana|ers)$' OR body = '';
SELECT id FROM phrases WHERE body ~* '^h[a-c]zel\s+(oak)+ash';
SELECT id FROM phrases WHERE body % 'hazel oakash' AND 'hazelnut' <% body;
SELECT id FROM phrases WHERE 'bananas' <<% body;
SELECT set_limit(0.5), show_limit();
SHOW pg_trgm.similarity_threshold;
SELECT id FROM phrases WHERE 'hazel oakash' % body;
SELECT set_limit(2);
SET pg_trgm.word_similarity_threshold = 'high';
SET pg_trgm.word_similarity_threshold = 1.5;
SET "pg_trgm.word_similarity_threshold" TO 0.3;
SELECT id FROM phrases WHERE body %> 'elderly';
BEGIN;
SET pg_trgm.similarity_threshold = 0;
SELECT 'oak' % 'zzz';
ROLLBACK;
SELECT show_limit();
RESET pg_trgm.similarity_threshold;
SELECT current_setting('pg_trgm.similarity_threshold');
DROP INDEX phrases_gin;
CREATE INDEX ON phrases USING gist (body gist_trgm_ops(siglen = 0));
CREATE INDEX ON phrases USING gist (body gist_trgm_ops(siglen = 2025));
CREATE INDEX ON phrases USING gist (body gist_trgm_ops(siglen = 2024));
SELECT body <-> 'hazle ash' FROM phrases ORDER BY body <-> 'hazle ash' LIMIT 9;
SELECT 'eldest' <<-> body FROM phrases ORDER BY 'eldest' <<-> body LIMIT 9;
SELECT id FROM phrases WHERE body ~ 'ana (ash|oak)ash';

CREATE TABLE labels (name varchar(20), tags varchar[], sizes int[]);
INSERT INTO labels SELECT 'n' || n, ARRAY['t' || n % 3, 't' || n % 5], ARRAY[[n % 4, NULL], [n % 6, 9]] FROM generate_series(1, 90) AS n;
INSERT INTO labels VALUES (NULL, '{}', '{}'), ('', NULL, '{NULL}');
CREATE INDEX labels_gin ON labels USING gin (tags, sizes, name gin_trgm_ops) WITH (fastupdate = on, gin_pending_list_limit = 128);
CREATE INDEX ON labels USING gin (name varchar_ops);
CREATE INDEX ON labels USING gin (tags) WITH (gin_pending_list_limit = 1);
CREATE UNIQUE INDEX ON labels USING gin (tags);
CREATE INDEX ON labels USING gin (tags DESC);
SELECT name FROM labels WHERE tags @> '{t1,t2}' AND sizes && '{3,NULL}';
SELECT name FROM labels WHERE sizes <@ '{0,9}' OR sizes = '{NULL}' OR tags <@ '{t0}';
SELECT name FROM labels WHERE name LIKE '%n42%' OR name >= 'n89';
ALTER INDEX labels_gin SET (fastupdate = off);
SELECT pg_get_indexdef('labels_gin'::regclass) ~ 'gin \(tags, sizes, name gin_trgm_ops\) WITH';
CREATE INDEX labels_hash ON labels USING hash (name) WITH (fillfactor = 60);
CREATE INDEX ON labels USING hash (sizes);
CREATE INDEX ON labels USING hash (name) WITH (fillfactor = 9);
CREATE INDEX ON labels USING hash (name, tags);
SELECT name FROM labels WHERE name IN ('n7', 'n77', '') OR sizes = '{{1,NULL},{1,9}}';
SELECT relname, relam FROM pg_class WHERE relname IN ('labels_gin', 'labels_hash');
SELECT c.oid, amname, opcname, opcfamily, opcintype FROM pg_opclass AS c JOIN pg_am AS a ON a.oid = opcmethod
  WHERE amname = 'hash' AND opcname IN ('int4_ops', 'text_ops', 'array_ops', 'numeric_ops') OR amname = 'gin' AND opcname = 'array_ops';
SELECT amproc::text FROM pg_amproc JOIN pg_opfamily AS f ON f.oid = amprocfamily
  WHERE opfmethod = 405 AND amprocnum = 1 AND opfname IN ('integer_ops', 'numeric_ops', 'uuid_ops', 'array_ops');
SELECT opfname, amopstrategy, oprname FROM pg_amop JOIN pg_opfamily AS f ON f.oid = amopfamily JOIN pg_operator AS o ON o.oid = amopopr
  WHERE opfname LIKE '%trgm%' OR opfname = 'array_ops' AND opfmethod IN (405, 2742);
