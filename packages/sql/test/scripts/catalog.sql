-- Vectors are arrays that start at 0.
CREATE TABLE keyed (a int, b text, c int, PRIMARY KEY (c, a));
SELECT indkey[0], indkey[1], indkey[2], indkey[0:0], indkey::int2[], indkey::int8[], indkey::text FROM pg_index WHERE indrelid = 'keyed'::regclass;
SELECT array_lower(indkey, 1), array_upper(indclass, 1), cardinality(indkey), array_to_string(indkey, ','), array_position(indkey, 1::int2) FROM pg_index WHERE indrelid = 'keyed'::regclass;
SELECT unnest(indkey), generate_subscripts(indkey, 1), 3 = ANY (indkey), 2 <> ALL (indkey), indkey = '3 1' FROM pg_index WHERE indrelid = 'keyed'::regclass;
SELECT attname FROM pg_index JOIN pg_attribute ON attrelid = indrelid AND attnum = ANY (indkey) WHERE indrelid = 'keyed'::regclass;
SELECT proargtypes[0]::regtype, proargtypes::regtype[], oidvectortypes(proargtypes) FROM pg_proc WHERE proname = 'range_contains_elem';
SELECT proname FROM pg_proc WHERE array_lower(proargtypes, 1) <> 0 OR array_upper(proargtypes, 1) <> pronargs - 1 OR 0::oid = ANY (proargtypes);

-- Parameters.
CREATE FUNCTION both_ways(OUT top anyelement, INOUT span anyrange, n int[]) AS 'SELECT upper($1), $1' LANGUAGE sql;
SELECT proallargtypes::regtype[], proargmodes, proargnames FROM pg_proc WHERE proname = 'both_ways';
SELECT proallargtypes::regtype[], proargmodes FROM pg_proc WHERE proname = 'int4multirange' AND provariadic <> 0;
SELECT proname FROM pg_proc WHERE provariadic <> 0 AND proargmodes IS NULL;
SELECT proname FROM pg_proc WHERE array_length(proallargtypes, 1) <> array_length(proargmodes, 1);
CREATE FUNCTION unquoted(span anyrange) RETURNS anyelement RETURN lower(span);

-- Definitions.
SELECT conname, pg_get_constraintdef(oid) FROM pg_constraint WHERE conrelid = 'keyed'::regclass;
CREATE TABLE dated (id int4range, during daterange, CONSTRAINT dated_key PRIMARY KEY (id, during WITHOUT OVERLAPS));
SELECT pg_get_indexdef('dated_key'::regclass, 0, true), pg_get_indexdef('keyed_pkey'::regclass, 0, true);
SELECT * FROM pg_options_to_table(ARRAY['a=1', 'b', 'c=d=e', 'f=']);
