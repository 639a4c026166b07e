// PostgreSQL's support functions are hooks of the built-in classes here, and cannot be mixed. A
// class that names the first of them gets all the hooks of the class that it belongs to.

/** For each method, the built-in class behind each of PostgreSQL's first support functions. */
const MODELS: Readonly<Record<string, Readonly<Record<string, string>> | undefined>> = {
  spgist: {
    spg_quad_config: 'quad_point_ops',
    spg_kd_config: 'kd_point_ops',
    spg_text_config: 'text_ops',
    spg_box_quad_config: 'box_ops',
    spg_bbox_quad_config: 'poly_ops',
    spg_range_quad_config: 'range_ops',
  },
  gist: {
    gist_point_consistent: 'point_ops',
    gist_box_consistent: 'box_ops',
    gist_circle_consistent: 'circle_ops',
    gist_poly_consistent: 'poly_ops',
    range_gist_consistent: 'range_ops',
    multirange_gist_consistent: 'multirange_ops',
  },
};

const HOOKS =
  /^(spg|gist|range|multirange)_\w+_(config|choose|picksplit|consistent|union|penalty|same|compress|fetch|distance)$/;

/** For each built-in class, what the names of its support functions in PostgreSQL mention. */
const STEMS: Readonly<Record<string, RegExp>> = {
  quad_point_ops: /^spg_quad_/,
  kd_point_ops: /^spg_(kd_|quad_leaf)/,
  text_ops: /_text_/,
  point_ops: /_(point|box)_/,
  box_ops: /_box_/,
  circle_ops: /_(circle|box)_/,
  poly_ops: /_(poly|b?box)_/,
  range_ops: /(^|_)range_/,
  multirange_ops: /range_gist_/,
};

/** Whether PostgreSQL has a support function of this name in a built-in class. */
export function isHookOf(model: string, name: string): boolean {
  return HOOKS.test(name) && STEMS[model].test(name);
}

/** The built-in class that a first support function belongs to. */
export function modelFor(method: string, support: string): string | undefined {
  return Object.entries(MODELS[method] ?? {}).find(([name]) => name === support)?.[1];
}

/** The first support function of a built-in class. */
export function supportFunctionOf(method: string, model: string): string | undefined {
  return Object.entries(MODELS[method] ?? {}).find(([, name]) => name === model)?.[0];
}
