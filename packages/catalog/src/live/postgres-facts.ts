export const FACTS = {
  pg_namespace: `pg_catalog:11 public:2200`,
  pg_type: `cstring:2275 internal:2281`,
  pg_proc: ``,
  layouts: ``,
  strategies: ``,
};
