// Written by scripts/postgres-facts.js, which asks PostgreSQL.

/** PostgreSQL's numbers for the objects that Coppice has too, as `key:value` words. */
export const FACTS = {
  pg_namespace: `
    pg_catalog:11 public:2200
  `,
  pg_collation: `
    default:100 pg_c_utf8:811 C:950 POSIX:951 ucs_basic:962 unicode:963 pg_unicode_fast:6411
  `,
  pg_type: `
    bool:16 bytea:17 char:18 name:19 int8:20 int2:21 int2vector:22 int4:23 regproc:24 text:25 oid:26
    xid:28 oidvector:30 pg_type:71 pg_attribute:75 pg_proc:81 pg_class:83 json:114 json[]:199
    pg_type[]:210 pg_attribute[]:270 pg_proc[]:272 pg_class[]:273 index_am_handler:325 point:600
    lseg:601 path:602 box:603 polygon:604 line:628 line[]:629 cidr:650 cidr[]:651 float4:700
    float8:701 unknown:705 circle:718 circle[]:719 money:790 money[]:791 inet:869 bool[]:1000
    bytea[]:1001 char[]:1002 name[]:1003 int2[]:1005 int2vector[]:1006 int4[]:1007 regproc[]:1008
    text[]:1009 xid[]:1011 oidvector[]:1013 bpchar[]:1014 varchar[]:1015 int8[]:1016 point[]:1017
    lseg[]:1018 path[]:1019 box[]:1020 float4[]:1021 float8[]:1022 polygon[]:1027 oid[]:1028
    inet[]:1041 bpchar:1042 varchar:1043 date:1082 time:1083 timestamp:1114 timestamp[]:1115
    date[]:1182 time[]:1183 timestamptz:1184 timestamptz[]:1185 interval:1186 interval[]:1187
    numeric[]:1231 cstring[]:1263 varbit:1562 varbit[]:1563 numeric:1700 regprocedure:2202
    regoperator:2204 regclass:2205 regtype:2206 regprocedure[]:2207 regoperator[]:2209
    regclass[]:2210 regtype[]:2211 record:2249 cstring:2275 any:2276 anyarray:2277 void:2278
    internal:2281 anyelement:2283 record[]:2287 anynonarray:2776 uuid:2950 uuid[]:2951 anyenum:3500
    jsonb:3802 jsonb[]:3807 anyrange:3831 int4range:3904 int4range[]:3905 numrange:3906
    numrange[]:3907 tsrange:3908 tsrange[]:3909 tstzrange:3910 tstzrange[]:3911 daterange:3912
    daterange[]:3913 int8range:3926 int8range[]:3927 jsonpath:4072 jsonpath[]:4073 regnamespace:4089
    regnamespace[]:4090 int4multirange:4451 nummultirange:4532 tsmultirange:4533 tstzmultirange:4534
    datemultirange:4535 int8multirange:4536 anymultirange:4537 anycompatiblemultirange:4538
    anycompatible:5077 anycompatiblearray:5078 anycompatiblenonarray:5079 anycompatiblerange:5080
    int4multirange[]:6150 nummultirange[]:6151 tsmultirange[]:6152 tstzmultirange[]:6153
    datemultirange[]:6155 int8multirange[]:6157 pg_constraint[]:10002 pg_constraint:10003
    pg_index[]:10006 pg_index:10007 pg_operator[]:10008 pg_operator:10009 pg_opfamily[]:10010
    pg_opfamily:10011 pg_opclass[]:10012 pg_opclass:10013 pg_am[]:10014 pg_am:10015 pg_amop[]:10016
    pg_amop:10017 pg_amproc[]:10018 pg_amproc:10019 pg_language[]:10020 pg_language:10021
    pg_description[]:10040 pg_description:10041 pg_cast[]:10042 pg_cast:10043 pg_enum[]:10044
    pg_enum:10045 pg_namespace[]:10046 pg_namespace:10047 pg_depend[]:10050 pg_depend:10051
    pg_collation[]:10094 pg_collation:10095 pg_range[]:10100 pg_range:10101
  `,
  layouts: `
    16:1,tcp 17:-1,fix 18:1,tcp 19:64,fcp 20:8,fdp 21:2,tsp 22:-1,fip 23:4,tip 24:4,tip 25:-1,fix
    26:4,tip 28:4,tip 30:-1,fip 114:-1,fix 325:4,tip 600:16,fdp 601:32,fdp 602:-1,fdx 603:32,fdp
    604:-1,fdx 628:24,fdp 650:-1,fim 700:4,tip 701:8,fdp 705:-2,fcp 718:24,fdp 790:8,fdp 869:-1,fim
    1042:-1,fix 1043:-1,fix 1082:4,tip 1083:8,fdp 1114:8,fdp 1184:8,fdp 1186:16,fdp 1562:-1,fix
    1700:-1,fim 2202:4,tip 2204:4,tip 2205:4,tip 2206:4,tip 2249:-1,fdx 2275:-2,fcp 2276:4,tip
    2277:-1,fdx 2278:4,tip 2281:4,tip 2283:4,tip 2776:4,tip 2950:16,fcp 3500:4,tip 3802:-1,fix
    3831:-1,fdx 4072:-1,fix 4089:4,tip 4537:-1,fdx 4538:-1,fdx 5077:4,tip 5078:-1,fdx 5079:4,tip
    5080:-1,fdx
  `,
  pg_am: `
    btree:403 hash:405 gist:783 gin:2742 spgist:4000
  `,
  pg_opfamily: `
    btree/array_ops:397 btree/bool_ops:424 btree/bpchar_ops:426 hash/bpchar_ops:427
    btree/bytea_ops:428 btree/char_ops:429 hash/char_ops:431 btree/datetime_ops:434
    hash/date_ops:435 hash/array_ops:627 gist/point_ops:1029 btree/float_ops:1970
    hash/float_ops:1971 btree/network_ops:1974 hash/network_ops:1975 btree/integer_ops:1976
    hash/integer_ops:1977 btree/interval_ops:1982 hash/interval_ops:1983 btree/numeric_ops:1988
    btree/oid_ops:1989 hash/oid_ops:1990 btree/oidvector_ops:1991 hash/oidvector_ops:1992
    btree/text_ops:1994 hash/text_ops:1995 btree/time_ops:1996 hash/time_ops:1997
    hash/numeric_ops:1998 hash/timestamptz_ops:1999 btree/varbit_ops:2002 hash/timestamp_ops:2040
    btree/text_pattern_ops:2095 btree/money_ops:2099 hash/bool_ops:2222 hash/bytea_ops:2223
    hash/xid_ops:2225 hash/text_pattern_ops:2229 gist/box_ops:2593 gist/poly_ops:2594
    gist/circle_ops:2595 gin/array_ops:2745 btree/uuid_ops:2968 hash/uuid_ops:2969
    btree/record_ops:2994 spgist/range_ops:3474 btree/enum_ops:3522 hash/enum_ops:3523
    gist/network_ops:3550 spgist/network_ops:3794 btree/range_ops:3901 hash/range_ops:3903
    gist/range_ops:3919 spgist/quad_point_ops:4015 spgist/kd_point_ops:4016 spgist/text_ops:4017
    btree/jsonb_ops:4033 hash/jsonb_ops:4034 gin/jsonb_ops:4036 gin/jsonb_path_ops:4037
    btree/multirange_ops:4199 hash/multirange_ops:4225 spgist/box_ops:5000 spgist/poly_ops:5008
    gist/multirange_ops:6158 hash/record_ops:6194
  `,
  pg_opclass: `
    btree/int4_ops:1978 btree/int2_ops:1979 btree/oid_ops:1981 btree/date_ops:3122
    btree/float8_ops:3123 btree/int8_ops:3124 btree/numeric_ops:3125 btree/text_ops:3126
    btree/timestamptz_ops:3127 btree/timestamp_ops:3128 btree/text_pattern_ops:4217
    btree/array_ops:10000 hash/array_ops:10001 btree/bool_ops:10003 btree/bpchar_ops:10004
    hash/bpchar_ops:10005 btree/bytea_ops:10006 btree/char_ops:10007 hash/char_ops:10008
    btree/cidr_ops:10009 hash/cidr_ops:10010 hash/date_ops:10011 btree/float4_ops:10012
    hash/float4_ops:10013 hash/float8_ops:10014 btree/inet_ops:10015 hash/inet_ops:10016
    gist/inet_ops:10017 spgist/inet_ops:10018 hash/int2_ops:10019 hash/int4_ops:10020
    hash/int8_ops:10021 btree/interval_ops:10022 hash/interval_ops:10023 btree/name_ops:10028
    hash/name_ops:10029 hash/numeric_ops:10030 hash/oid_ops:10031 btree/oidvector_ops:10032
    hash/oidvector_ops:10033 btree/record_ops:10034 hash/record_ops:10035 hash/text_ops:10037
    btree/time_ops:10038 hash/time_ops:10039 hash/timestamptz_ops:10040 btree/varbit_ops:10043
    hash/timestamp_ops:10046 btree/money_ops:10047 hash/bool_ops:10048 hash/bytea_ops:10049
    hash/xid_ops:10051 hash/text_pattern_ops:10056 gist/box_ops:10060 gist/point_ops:10061
    gist/poly_ops:10062 gist/circle_ops:10063 gin/array_ops:10064 btree/uuid_ops:10065
    hash/uuid_ops:10066 btree/enum_ops:10069 hash/enum_ops:10070 btree/range_ops:10076
    hash/range_ops:10077 gist/range_ops:10078 spgist/range_ops:10079 btree/multirange_ops:10080
    hash/multirange_ops:10081 gist/multirange_ops:10082 spgist/box_ops:10083
    spgist/quad_point_ops:10084 spgist/kd_point_ops:10085 spgist/text_ops:10086
    spgist/poly_ops:10087 btree/jsonb_ops:10088 hash/jsonb_ops:10089 gin/jsonb_ops:10090
    gin/jsonb_path_ops:10091
  `,
  strategies: `
    gist/box_ops/<<(603,603):1 gist/box_ops/&<(603,603):2 gist/box_ops/&&(603,603):3
    gist/box_ops/&>(603,603):4 gist/box_ops/>>(603,603):5 gist/box_ops/~=(603,603):6
    gist/box_ops/@>(603,603):7 gist/box_ops/<@(603,603):8 gist/box_ops/&<|(603,603):9
    gist/box_ops/<<|(603,603):10 gist/box_ops/|>>(603,603):11 gist/box_ops/|&>(603,603):12
    gist/box_ops/<->(603,600):15 gist/point_ops/|>>(600,600):11 gist/point_ops/>^(600,600):30
    gist/point_ops/<<(600,600):1 gist/point_ops/>>(600,600):5 gist/point_ops/<<|(600,600):10
    gist/point_ops/<^(600,600):29 gist/point_ops/~=(600,600):6 gist/point_ops/<->(600,600):15
    gist/point_ops/<@(600,603):28 gist/point_ops/<@(600,604):48 gist/point_ops/<@(600,718):68
    gist/poly_ops/<<(604,604):1 gist/poly_ops/&<(604,604):2 gist/poly_ops/&&(604,604):3
    gist/poly_ops/&>(604,604):4 gist/poly_ops/>>(604,604):5 gist/poly_ops/~=(604,604):6
    gist/poly_ops/@>(604,604):7 gist/poly_ops/<@(604,604):8 gist/poly_ops/&<|(604,604):9
    gist/poly_ops/<<|(604,604):10 gist/poly_ops/|>>(604,604):11 gist/poly_ops/|&>(604,604):12
    gist/poly_ops/<->(604,600):15 gist/circle_ops/<<(718,718):1 gist/circle_ops/&<(718,718):2
    gist/circle_ops/&&(718,718):3 gist/circle_ops/&>(718,718):4 gist/circle_ops/>>(718,718):5
    gist/circle_ops/~=(718,718):6 gist/circle_ops/@>(718,718):7 gist/circle_ops/<@(718,718):8
    gist/circle_ops/&<|(718,718):9 gist/circle_ops/<<|(718,718):10 gist/circle_ops/|>>(718,718):11
    gist/circle_ops/|&>(718,718):12 gist/circle_ops/<->(718,600):15 gin/array_ops/&&(2277,2277):1
    gin/array_ops/@>(2277,2277):2 gin/array_ops/<@(2277,2277):3 gin/array_ops/=(2277,2277):4
    gist/range_ops/<<(3831,3831):1 gist/range_ops/<<(3831,4537):1 gist/range_ops/&<(3831,3831):2
    gist/range_ops/&<(3831,4537):2 gist/range_ops/&&(3831,3831):3 gist/range_ops/&&(3831,4537):3
    gist/range_ops/&>(3831,3831):4 gist/range_ops/&>(3831,4537):4 gist/range_ops/>>(3831,3831):5
    gist/range_ops/>>(3831,4537):5 gist/range_ops/-|-(3831,3831):6 gist/range_ops/-|-(3831,4537):6
    gist/range_ops/@>(3831,3831):7 gist/range_ops/@>(3831,4537):7 gist/range_ops/<@(3831,3831):8
    gist/range_ops/<@(3831,4537):8 gist/range_ops/@>(3831,2283):16 gist/range_ops/=(3831,3831):18
    gist/multirange_ops/<<(4537,4537):1 gist/multirange_ops/<<(4537,3831):1
    gist/multirange_ops/&<(4537,4537):2 gist/multirange_ops/&<(4537,3831):2
    gist/multirange_ops/&&(4537,4537):3 gist/multirange_ops/&&(4537,3831):3
    gist/multirange_ops/&>(4537,4537):4 gist/multirange_ops/&>(4537,3831):4
    gist/multirange_ops/>>(4537,4537):5 gist/multirange_ops/>>(4537,3831):5
    gist/multirange_ops/-|-(4537,4537):6 gist/multirange_ops/-|-(4537,3831):6
    gist/multirange_ops/@>(4537,4537):7 gist/multirange_ops/@>(4537,3831):7
    gist/multirange_ops/<@(4537,4537):8 gist/multirange_ops/<@(4537,3831):8
    gist/multirange_ops/@>(4537,2283):16 gist/multirange_ops/=(4537,4537):18
    spgist/quad_point_ops/|>>(600,600):11 spgist/quad_point_ops/>^(600,600):30
    spgist/quad_point_ops/<<(600,600):1 spgist/quad_point_ops/>>(600,600):5
    spgist/quad_point_ops/<<|(600,600):10 spgist/quad_point_ops/<^(600,600):29
    spgist/quad_point_ops/~=(600,600):6 spgist/quad_point_ops/<@(600,603):8
    spgist/quad_point_ops/<->(600,600):15 spgist/kd_point_ops/|>>(600,600):11
    spgist/kd_point_ops/>^(600,600):30 spgist/kd_point_ops/<<(600,600):1
    spgist/kd_point_ops/>>(600,600):5 spgist/kd_point_ops/<<|(600,600):10
    spgist/kd_point_ops/<^(600,600):29 spgist/kd_point_ops/~=(600,600):6
    spgist/kd_point_ops/<@(600,603):8 spgist/kd_point_ops/<->(600,600):15
    spgist/text_ops/~<~(25,25):1 spgist/text_ops/~<=~(25,25):2 spgist/text_ops/=(25,25):3
    spgist/text_ops/~>=~(25,25):4 spgist/text_ops/~>~(25,25):5 spgist/text_ops/<(25,25):11
    spgist/text_ops/<=(25,25):12 spgist/text_ops/>=(25,25):14 spgist/text_ops/>(25,25):15
    spgist/text_ops/^@(25,25):28 gin/jsonb_ops/@>(3802,3802):7 gin/jsonb_ops/?(3802,25):9
    gin/jsonb_ops/?|(3802,1009):10 gin/jsonb_ops/?&(3802,1009):11 gin/jsonb_ops/@?(3802,4072):15
    gin/jsonb_ops/@@(3802,4072):16 gin/jsonb_path_ops/@>(3802,3802):7
    gin/jsonb_path_ops/@?(3802,4072):15 gin/jsonb_path_ops/@@(3802,4072):16
    spgist/range_ops/<<(3831,3831):1 spgist/range_ops/&<(3831,3831):2
    spgist/range_ops/&&(3831,3831):3 spgist/range_ops/&>(3831,3831):4
    spgist/range_ops/>>(3831,3831):5 spgist/range_ops/-|-(3831,3831):6
    spgist/range_ops/@>(3831,3831):7 spgist/range_ops/<@(3831,3831):8
    spgist/range_ops/@>(3831,2283):16 spgist/range_ops/=(3831,3831):18 spgist/box_ops/<<(603,603):1
    spgist/box_ops/&<(603,603):2 spgist/box_ops/&&(603,603):3 spgist/box_ops/&>(603,603):4
    spgist/box_ops/>>(603,603):5 spgist/box_ops/~=(603,603):6 spgist/box_ops/@>(603,603):7
    spgist/box_ops/<@(603,603):8 spgist/box_ops/&<|(603,603):9 spgist/box_ops/<<|(603,603):10
    spgist/box_ops/|>>(603,603):11 spgist/box_ops/|&>(603,603):12 spgist/box_ops/<->(603,600):15
    spgist/poly_ops/<<(604,604):1 spgist/poly_ops/&<(604,604):2 spgist/poly_ops/&&(604,604):3
    spgist/poly_ops/&>(604,604):4 spgist/poly_ops/>>(604,604):5 spgist/poly_ops/~=(604,604):6
    spgist/poly_ops/@>(604,604):7 spgist/poly_ops/<@(604,604):8 spgist/poly_ops/&<|(604,604):9
    spgist/poly_ops/<<|(604,604):10 spgist/poly_ops/|>>(604,604):11 spgist/poly_ops/|&>(604,604):12
    spgist/poly_ops/<->(604,600):15 gist/network_ops/&&(869,869):3 gist/network_ops/=(869,869):18
    gist/network_ops/<>(869,869):19 gist/network_ops/<(869,869):20 gist/network_ops/<=(869,869):21
    gist/network_ops/>(869,869):22 gist/network_ops/>=(869,869):23 gist/network_ops/<<(869,869):24
    gist/network_ops/<<=(869,869):25 gist/network_ops/>>(869,869):26
    gist/network_ops/>>=(869,869):27 spgist/network_ops/&&(869,869):3
    spgist/network_ops/=(869,869):18 spgist/network_ops/<>(869,869):19
    spgist/network_ops/<(869,869):20 spgist/network_ops/<=(869,869):21
    spgist/network_ops/>(869,869):22 spgist/network_ops/>=(869,869):23
    spgist/network_ops/<<(869,869):24 spgist/network_ops/<<=(869,869):25
    spgist/network_ops/>>(869,869):26 spgist/network_ops/>>=(869,869):27
  `,
  supports: `
    btree/array_ops/2277/1:btarraycmp btree/bool_ops/16/1:btboolcmp
    btree/bpchar_ops/1042/1:bpcharcmp btree/bytea_ops/17/1:byteacmp btree/char_ops/18/1:btcharcmp
    btree/datetime_ops/1082/1:date_cmp btree/datetime_ops/1082,1114/1:date_cmp_timestamp
    btree/datetime_ops/1082,1184/1:date_cmp_timestamptz btree/datetime_ops/1114/1:timestamp_cmp
    btree/datetime_ops/1114,1082/1:timestamp_cmp_date
    btree/datetime_ops/1114,1184/1:timestamp_cmp_timestamptz
    btree/datetime_ops/1184/1:timestamptz_cmp btree/datetime_ops/1184,1082/1:timestamptz_cmp_date
    btree/datetime_ops/1184,1114/1:timestamptz_cmp_timestamp btree/float_ops/700/1:btfloat4cmp
    btree/float_ops/700,701/1:btfloat48cmp btree/float_ops/701/1:btfloat8cmp
    btree/float_ops/701,700/1:btfloat84cmp btree/network_ops/869/1:network_cmp
    btree/integer_ops/21/1:btint2cmp btree/integer_ops/21,23/1:btint24cmp
    btree/integer_ops/21,20/1:btint28cmp btree/integer_ops/23/1:btint4cmp
    btree/integer_ops/23,20/1:btint48cmp btree/integer_ops/23,21/1:btint42cmp
    btree/integer_ops/20/1:btint8cmp btree/integer_ops/20,23/1:btint84cmp
    btree/integer_ops/20,21/1:btint82cmp btree/interval_ops/1186/1:interval_cmp
    btree/numeric_ops/1700/1:numeric_cmp btree/oid_ops/26/1:btoidcmp
    btree/oidvector_ops/30/1:btoidvectorcmp btree/text_ops/25/1:bttextcmp
    btree/text_ops/19/1:btnamecmp btree/time_ops/1083/1:time_cmp btree/varbit_ops/1562/1:varbitcmp
    btree/text_pattern_ops/25/1:bttext_pattern_cmp btree/money_ops/790/1:cash_cmp
    btree/uuid_ops/2950/1:uuid_cmp btree/enum_ops/3500/1:enum_cmp btree/range_ops/3831/1:range_cmp
    btree/multirange_ops/4537/1:multirange_cmp btree/jsonb_ops/3802/1:jsonb_cmp
    hash/bpchar_ops/1042/1:hashbpchar hash/char_ops/18/1:hashchar hash/date_ops/1082/1:hashdate
    hash/array_ops/2277/1:hash_array hash/float_ops/700/1:hashfloat4 hash/float_ops/701/1:hashfloat8
    hash/network_ops/869/1:hashinet hash/integer_ops/21/1:hashint2 hash/integer_ops/23/1:hashint4
    hash/integer_ops/20/1:hashint8 hash/interval_ops/1186/1:interval_hash hash/oid_ops/26/1:hashoid
    hash/oidvector_ops/30/1:hashoidvector hash/text_ops/25/1:hashtext hash/text_ops/19/1:hashname
    hash/time_ops/1083/1:time_hash hash/numeric_ops/1700/1:hash_numeric
    hash/timestamptz_ops/1184/1:timestamptz_hash hash/timestamp_ops/1114/1:timestamp_hash
    hash/bool_ops/16/1:hashbool hash/bytea_ops/17/1:hashbytea hash/xid_ops/28/1:hashxid
    hash/text_pattern_ops/25/1:hashtext hash/uuid_ops/2950/1:uuid_hash hash/enum_ops/3500/1:hashenum
    hash/range_ops/3831/1:hash_range hash/multirange_ops/4537/1:hash_multirange
    hash/jsonb_ops/3802/1:jsonb_hash gist/point_ops/600/1:gist_point_consistent
    gist/point_ops/600/2:gist_box_union gist/point_ops/600/3:gist_point_compress
    gist/point_ops/600/5:gist_box_penalty gist/point_ops/600/6:gist_box_picksplit
    gist/point_ops/600/7:gist_box_same gist/point_ops/600/8:gist_point_distance
    gist/point_ops/600/9:gist_point_fetch gist/box_ops/603/1:gist_box_consistent
    gist/box_ops/603/2:gist_box_union gist/box_ops/603/5:gist_box_penalty
    gist/box_ops/603/6:gist_box_picksplit gist/box_ops/603/7:gist_box_same
    gist/box_ops/603/8:gist_box_distance gist/poly_ops/604/1:gist_poly_consistent
    gist/poly_ops/604/2:gist_box_union gist/poly_ops/604/3:gist_poly_compress
    gist/poly_ops/604/5:gist_box_penalty gist/poly_ops/604/6:gist_box_picksplit
    gist/poly_ops/604/7:gist_box_same gist/poly_ops/604/8:gist_poly_distance
    gist/circle_ops/718/1:gist_circle_consistent gist/circle_ops/718/2:gist_box_union
    gist/circle_ops/718/3:gist_circle_compress gist/circle_ops/718/5:gist_box_penalty
    gist/circle_ops/718/6:gist_box_picksplit gist/circle_ops/718/7:gist_box_same
    gist/circle_ops/718/8:gist_circle_distance gist/range_ops/3831/1:range_gist_consistent
    gist/range_ops/3831/2:range_gist_union gist/range_ops/3831/5:range_gist_penalty
    gist/range_ops/3831/6:range_gist_picksplit gist/range_ops/3831/7:range_gist_same
    gist/network_ops/869/1:inet_gist_consistent gist/network_ops/869/2:inet_gist_union
    gist/network_ops/869/3:inet_gist_compress gist/network_ops/869/5:inet_gist_penalty
    gist/network_ops/869/6:inet_gist_picksplit gist/network_ops/869/7:inet_gist_same
    gist/network_ops/869/9:inet_gist_fetch gist/multirange_ops/4537/1:multirange_gist_consistent
    gist/multirange_ops/4537/2:range_gist_union gist/multirange_ops/4537/3:multirange_gist_compress
    gist/multirange_ops/4537/5:range_gist_penalty gist/multirange_ops/4537/6:range_gist_picksplit
    gist/multirange_ops/4537/7:range_gist_same gin/array_ops/2277/2:ginarrayextract
    gin/array_ops/2277/3:ginqueryarrayextract gin/array_ops/2277/4:ginarrayconsistent
    gin/jsonb_ops/3802/2:gin_extract_jsonb gin/jsonb_ops/3802/3:gin_extract_jsonb_query
    gin/jsonb_ops/3802/4:gin_consistent_jsonb gin/jsonb_path_ops/3802/2:gin_extract_jsonb_path
    gin/jsonb_path_ops/3802/3:gin_extract_jsonb_query_path
    gin/jsonb_path_ops/3802/4:gin_consistent_jsonb_path
    spgist/range_ops/3831/1:spg_range_quad_config spgist/range_ops/3831/2:spg_range_quad_choose
    spgist/range_ops/3831/3:spg_range_quad_picksplit
    spgist/range_ops/3831/4:spg_range_quad_inner_consistent
    spgist/range_ops/3831/5:spg_range_quad_leaf_consistent spgist/network_ops/869/1:inet_spg_config
    spgist/network_ops/869/2:inet_spg_choose spgist/network_ops/869/3:inet_spg_picksplit
    spgist/network_ops/869/4:inet_spg_inner_consistent
    spgist/network_ops/869/5:inet_spg_leaf_consistent spgist/quad_point_ops/600/1:spg_quad_config
    spgist/quad_point_ops/600/2:spg_quad_choose spgist/quad_point_ops/600/3:spg_quad_picksplit
    spgist/quad_point_ops/600/4:spg_quad_inner_consistent
    spgist/quad_point_ops/600/5:spg_quad_leaf_consistent spgist/kd_point_ops/600/1:spg_kd_config
    spgist/kd_point_ops/600/2:spg_kd_choose spgist/kd_point_ops/600/3:spg_kd_picksplit
    spgist/kd_point_ops/600/4:spg_kd_inner_consistent
    spgist/kd_point_ops/600/5:spg_quad_leaf_consistent spgist/text_ops/25/1:spg_text_config
    spgist/text_ops/25/2:spg_text_choose spgist/text_ops/25/3:spg_text_picksplit
    spgist/text_ops/25/4:spg_text_inner_consistent spgist/text_ops/25/5:spg_text_leaf_consistent
    spgist/box_ops/603/1:spg_box_quad_config spgist/box_ops/603/2:spg_box_quad_choose
    spgist/box_ops/603/3:spg_box_quad_picksplit spgist/box_ops/603/4:spg_box_quad_inner_consistent
    spgist/box_ops/603/5:spg_box_quad_leaf_consistent spgist/poly_ops/604/1:spg_bbox_quad_config
    spgist/poly_ops/604/2:spg_box_quad_choose spgist/poly_ops/604/3:spg_box_quad_picksplit
    spgist/poly_ops/604/4:spg_box_quad_inner_consistent
    spgist/poly_ops/604/5:spg_box_quad_leaf_consistent spgist/poly_ops/604/6:spg_poly_quad_compress
  `,
  signatures: `
    hashbpchar:23,1042 hashchar:23,18 hashdate:23,1082 hash_array:23,2277 hashfloat4:23,700
    hashfloat8:23,701 hashinet:23,869 hashint2:23,21 hashint4:23,23 hashint8:23,20
    interval_hash:23,1186 hashoid:23,26 hashoidvector:23,30 hashtext:23,25 hashname:23,19
    time_hash:23,1083 hash_numeric:23,1700 timestamptz_hash:23,1184 timestamp_hash:23,1114
    hashbool:23,16 hashbytea:23,17 hashxid:23,28 uuid_hash:23,2950 hashenum:23,3500
    hash_range:23,3831 hash_multirange:23,4537 jsonb_hash:23,3802
    gist_point_consistent:16,2281,600,21,26,2281 gist_box_union:603,2281,2281
    gist_point_compress:2281,2281 gist_box_penalty:2281,2281,2281,2281
    gist_box_picksplit:2281,2281,2281 gist_box_same:2281,603,603,2281
    gist_point_distance:701,2281,600,21,26,2281 gist_point_fetch:2281,2281
    gist_box_consistent:16,2281,603,21,26,2281 gist_box_distance:701,2281,603,21,26,2281
    gist_poly_consistent:16,2281,604,21,26,2281 gist_poly_compress:2281,2281
    gist_poly_distance:701,2281,604,21,26,2281 gist_circle_consistent:16,2281,718,21,26,2281
    gist_circle_compress:2281,2281 gist_circle_distance:701,2281,718,21,26,2281
    range_gist_consistent:16,2281,3831,21,26,2281 range_gist_union:3831,2281,2281
    range_gist_penalty:2281,2281,2281,2281 range_gist_picksplit:2281,2281,2281
    range_gist_same:2281,3831,3831,2281 inet_gist_consistent:16,2281,869,21,26,2281
    inet_gist_union:869,2281,2281 inet_gist_compress:2281,2281 inet_gist_penalty:2281,2281,2281,2281
    inet_gist_picksplit:2281,2281,2281 inet_gist_same:2281,869,869,2281 inet_gist_fetch:2281,2281
    multirange_gist_consistent:16,2281,4537,21,26,2281 multirange_gist_compress:2281,2281
    ginarrayextract:2281,2277,2281,2281 ginqueryarrayextract:2281,2277,2281,21,2281,2281,2281,2281
    ginarrayconsistent:16,2281,21,2277,23,2281,2281,2281,2281 gin_extract_jsonb:2281,3802,2281,2281
    gin_extract_jsonb_query:2281,3802,2281,21,2281,2281,2281,2281
    gin_consistent_jsonb:16,2281,21,3802,23,2281,2281,2281,2281
    gin_extract_jsonb_path:2281,3802,2281,2281
    gin_extract_jsonb_query_path:2281,3802,2281,21,2281,2281,2281,2281
    gin_consistent_jsonb_path:16,2281,21,3802,23,2281,2281,2281,2281
    spg_range_quad_config:2278,2281,2281 spg_range_quad_choose:2278,2281,2281
    spg_range_quad_picksplit:2278,2281,2281 spg_range_quad_inner_consistent:2278,2281,2281
    spg_range_quad_leaf_consistent:16,2281,2281 inet_spg_config:2278,2281,2281
    inet_spg_choose:2278,2281,2281 inet_spg_picksplit:2278,2281,2281
    inet_spg_inner_consistent:2278,2281,2281 inet_spg_leaf_consistent:16,2281,2281
    spg_quad_config:2278,2281,2281 spg_quad_choose:2278,2281,2281 spg_quad_picksplit:2278,2281,2281
    spg_quad_inner_consistent:2278,2281,2281 spg_quad_leaf_consistent:16,2281,2281
    spg_kd_config:2278,2281,2281 spg_kd_choose:2278,2281,2281 spg_kd_picksplit:2278,2281,2281
    spg_kd_inner_consistent:2278,2281,2281 spg_text_config:2278,2281,2281
    spg_text_choose:2278,2281,2281 spg_text_picksplit:2278,2281,2281
    spg_text_inner_consistent:2278,2281,2281 spg_text_leaf_consistent:16,2281,2281
    spg_box_quad_config:2278,2281,2281 spg_box_quad_choose:2278,2281,2281
    spg_box_quad_picksplit:2278,2281,2281 spg_box_quad_inner_consistent:2278,2281,2281
    spg_box_quad_leaf_consistent:16,2281,2281 spg_bbox_quad_config:2278,2281,2281
    spg_poly_quad_compress:603,604
  `,
  pg_cast: `
    20>21:10000 20>23:10001 20>700:10002 20>701:10003 20>1700:10004 21>20:10005 21>23:10006
    21>700:10007 21>701:10008 21>1700:10009 23>20:10010 23>21:10011 23>700:10012 23>701:10013
    23>1700:10014 700>20:10015 700>21:10016 700>23:10017 700>701:10018 700>1700:10019 701>20:10020
    701>21:10021 701>23:10022 701>700:10023 701>1700:10024 1700>20:10025 1700>21:10026 1700>23:10027
    1700>700:10028 1700>701:10029 790>1700:10030 1700>790:10031 23>790:10032 20>790:10033
    23>16:10034 16>23:10035 20>26:10037 21>26:10038 23>26:10039 26>20:10040 26>23:10041 26>24:10042
    24>26:10043 20>24:10044 21>24:10045 23>24:10046 24>20:10047 24>23:10048 24>2202:10049
    2202>24:10050 26>2202:10051 2202>26:10052 23>2202:10055 26>2204:10067 2204>26:10068
    23>2204:10071 26>2205:10074 2205>26:10075 20>2205:10076 21>2205:10077 23>2205:10078
    2205>20:10079 2205>23:10080 26>2206:10088 2206>26:10089 20>2206:10090 21>2206:10091
    23>2206:10092 2206>20:10093 2206>23:10094 26>4089:10118 4089>26:10119 23>4089:10122
    25>1042:10125 25>1043:10126 1042>25:10127 1042>1043:10128 1043>25:10129 1043>1042:10130
    18>25:10131 19>25:10134 25>18:10137 25>19:10140 21>17:10143 23>17:10144 20>17:10145 17>21:10146
    17>23:10147 17>20:10148 18>23:10149 23>18:10150 1082>1114:10158 1082>1184:10159 1083>1186:10160
    1114>1082:10162 1114>1083:10163 1114>1184:10164 1184>1082:10165 1184>1083:10166 1184>1114:10167
    1186>1083:10169 600>603:10171 601>600:10172 602>604:10173 603>600:10174 603>601:10175
    603>604:10176 603>718:10177 604>600:10178 604>602:10179 604>603:10180 604>718:10181
    718>600:10182 718>603:10183 718>604:10184 650>869:10187 869>650:10188 869>25:10196 16>25:10197
    16>1043:10202 16>1042:10207 114>3802:10220 3802>114:10221 3802>16:10222 3802>1700:10223
    3802>21:10224 3802>23:10225 3802>20:10226 3802>700:10227 3802>701:10228 3904>4451:10229
    3926>4536:10230 3906>4532:10231 3912>4535:10232 3908>4533:10233 3910>4534:10234
  `,
  pg_operator: `
    =(23,20):15 <>(23,20):36 <(23,20):37 <(16,16):58 >(16,16):59 >(23,20):76 <=(23,20):80
    >=(23,20):82 <>(16,16):85 =(16,16):91 =(18,18):92 =(19,19):93 =(21,21):94 <(21,21):95
    =(23,23):96 <(23,23):97 =(25,25):98 ||(5078,5077):349 =(28,28):352 ||(5077,5078):374
    ||(5078,5078):375 =(20,20):410 <>(20,20):411 <(20,20):412 >(20,20):413 <=(20,20):414
    >=(20,20):415 =(20,23):416 <>(20,23):417 <(20,23):418 >(20,23):419 <=(20,23):420 >=(20,23):430
    @>(603,600):433 %(20,20):439 @(0,20):473 -(0,20):484 <<(604,604):485 &<(604,604):486
    &>(604,604):487 >>(604,604):488 <@(604,604):489 @>(604,604):490 ~=(604,604):491 &&(604,604):492
    <<(603,603):493 &<(603,603):494 &>(603,603):495 >>(603,603):496 <@(603,603):497 @>(603,603):498
    ~=(603,603):499 &&(603,603):500 >=(603,603):501 >(603,603):502 =(603,603):503 <(603,603):504
    <=(603,603):505 >^(600,600):506 <<(600,600):507 >>(600,600):508 <^(600,600):509 ~=(600,600):510
    <@(600,603):511 <@(600,602):512 @@(0,603):513 *(23,23):514 <->(600,600):517 <>(23,23):518
    <>(21,21):519 >(21,21):520 >(23,23):521 <=(21,21):522 <=(23,23):523 >=(21,21):524 >=(23,23):525
    *(21,21):526 /(21,21):527 /(23,23):528 %(21,21):529 %(23,23):530 <>(25,25):531 =(21,23):532
    =(23,21):533 <(21,23):534 <(23,21):535 >(21,23):536 >(23,21):537 <>(21,23):538 <>(23,21):539
    <=(21,23):540 <=(23,21):541 >=(21,23):542 >=(23,21):543 *(21,23):544 *(23,21):545 /(21,23):546
    /(23,21):547 +(21,21):550 +(23,23):551 +(21,23):552 +(23,21):553 -(21,21):554 -(23,23):555
    -(21,23):556 -(23,21):557 -(0,23):558 -(0,21):559 -(0,700):584 -(0,701):585 +(700,700):586
    -(700,700):587 /(700,700):588 *(700,700):589 @(0,700):590 +(701,701):591 -(701,701):592
    /(701,701):593 *(701,701):594 @(0,701):595 |/(0,701):596 ||/(0,701):597 <->(603,600):606
    =(26,26):607 <>(26,26):608 <(26,26):609 >(26,26):610 <=(26,26):611 >=(26,26):612
    <->(600,628):613 <->(600,601):614 <->(600,603):615 <->(601,628):616 <->(601,603):617
    <->(600,602):618 =(700,700):620 <>(700,700):621 <(700,700):622 >(700,700):623 <=(700,700):624
    >=(700,700):625 <>(18,18):630 <(18,18):631 <=(18,18):632 >(18,18):633 >=(18,18):634 ~(25,25):641
    !~(25,25):642 <>(19,19):643 <>(30,30):644 <(30,30):645 >(30,30):646 <=(30,30):647 >=(30,30):648
    =(30,30):649 ||(25,25):654 <(19,19):660 <=(19,19):661 >(19,19):662 >=(19,19):663 <(25,25):664
    <=(25,25):665 >(25,25):666 >=(25,25):667 =(701,701):670 <>(701,701):671 <(701,701):672
    <=(701,701):673 >(701,701):674 >=(701,701):675 @(0,21):682 +(20,20):684 -(20,20):685
    *(20,20):686 /(20,20):687 +(20,23):688 -(20,23):689 *(20,23):690 /(20,23):691 +(23,20):692
    -(23,20):693 *(23,20):694 /(23,20):695 <->(603,603):706 <->(602,602):707 <->(628,628):708
    <->(601,601):709 <->(604,604):712 <>(600,600):713 +(600,600):731 -(600,600):732 *(600,600):733
    /(600,600):734 +(602,602):735 +(602,600):736 -(602,600):737 *(602,600):738 /(602,600):739
    @>(602,600):755 <@(600,604):756 @>(604,600):757 <@(600,718):758 @>(718,600):759 <->(628,600):760
    <->(601,600):761 <->(628,601):762 <->(603,601):763 @(0,23):773 <->(602,600):784 =(602,602):792
    <(602,602):793 >(602,602):794 <=(602,602):795 >=(602,602):796 #(0,602):797 ?#(602,602):798
    @-@(0,602):799 >^(603,603):800 <^(603,603):801 ?#(603,603):802 #(603,603):803 +(603,600):804
    -(603,600):805 *(603,600):806 /(603,600):807 ?-(600,600):808 ?|(600,600):809 +(20,21):818
    -(20,21):819 *(20,21):820 /(20,21):821 +(21,20):822 -(21,20):823 *(21,20):824 /(21,20):825
    =(790,790):900 <>(790,790):901 <(790,790):902 >(790,790):903 <=(790,790):904 >=(790,790):905
    +(790,790):906 -(790,790):907 <<(869,869):931 <<=(869,869):932 >>(869,869):933 >>=(869,869):934
    ^(701,701):965 @@(0,601):969 @@(0,604):971 ^(1700,1700):1038 =(1042,1042):1054 ~(1042,25):1055
    !~(1042,25):1056 <>(1042,1042):1057 <(1042,1042):1058 <=(1042,1042):1059 >(1042,1042):1060
    >=(1042,1042):1061 =(2277,2277):1070 <>(2277,2277):1071 <(2277,2277):1072 >(2277,2277):1073
    <=(2277,2277):1074 >=(2277,2277):1075 +(1082,1186):1076 -(1082,1186):1077 =(1082,1082):1093
    <>(1082,1082):1094 <(1082,1082):1095 <=(1082,1082):1096 >(1082,1082):1097 >=(1082,1082):1098
    -(1082,1082):1099 +(1082,23):1100 -(1082,23):1101 =(1083,1083):1108 <>(1083,1083):1109
    <(1083,1083):1110 <=(1083,1083):1111 >(1083,1083):1112 >=(1083,1083):1113 +(700,701):1116
    -(700,701):1117 /(700,701):1118 *(700,701):1119 =(700,701):1120 <>(700,701):1121 <(700,701):1122
    >(700,701):1123 <=(700,701):1124 >=(700,701):1125 +(701,700):1126 -(701,700):1127
    /(701,700):1128 *(701,700):1129 =(701,700):1130 <>(701,700):1131 <(701,700):1132 >(701,700):1133
    <=(701,700):1134 >=(701,700):1135 =(869,869):1201 <>(869,869):1202 <(869,869):1203
    <=(869,869):1204 >(869,869):1205 >=(869,869):1206 ~~(25,25):1209 !~~(25,25):1210
    ~~(1042,25):1211 !~~(1042,25):1212 ~*(25,25):1228 !~*(25,25):1229 ~*(1042,25):1234
    !~*(1042,25):1235 =(1184,1184):1320 <>(1184,1184):1321 <(1184,1184):1322 <=(1184,1184):1323
    >(1184,1184):1324 >=(1184,1184):1325 +(1184,1186):1327 -(1184,1184):1328 -(1184,1186):1329
    =(1186,1186):1330 <>(1186,1186):1331 <(1186,1186):1332 <=(1186,1186):1333 >(1186,1186):1334
    >=(1186,1186):1335 -(0,1186):1336 +(1186,1186):1337 -(1186,1186):1338 +(1082,1083):1360
    +(1083,1082):1363 <->(604,718):1383 -(1083,1083):1399 @@(0,718):1420 =(718,718):1500
    <>(718,718):1501 <(718,718):1502 >(718,718):1503 <=(718,718):1504 >=(718,718):1505
    <<(718,718):1506 &<(718,718):1507 &>(718,718):1508 >>(718,718):1509 <@(718,718):1510
    @>(718,718):1511 ~=(718,718):1512 &&(718,718):1513 |>>(718,718):1514 <<|(718,718):1515
    +(718,600):1516 -(718,600):1517 *(718,600):1518 /(718,600):1519 <->(718,718):1520 #(0,604):1521
    <->(600,718):1522 <->(718,604):1523 ?#(601,601):1525 ?||(601,601):1526 ?-|(601,601):1527
    ?-(0,601):1528 ?|(0,601):1529 =(601,601):1535 #(601,601):1536 ?#(601,628):1537 ?#(601,603):1538
    ?#(628,603):1539 <@(600,628):1546 <@(600,601):1547 <@(601,628):1548 <@(601,603):1549
    ##(600,628):1557 ##(600,601):1558 ##(600,603):1559 ##(601,603):1567 ##(628,601):1577
    ##(601,601):1578 *(1186,701):1583 *(701,1186):1584 /(1186,701):1585 <>(601,601):1586
    <(601,601):1587 <=(601,601):1588 >(601,601):1589 >=(601,601):1590 @-@(0,601):1591
    ?#(628,628):1611 ?||(628,628):1612 ?-|(628,628):1613 ?-(0,628):1614 ?|(0,628):1615
    =(628,628):1616 #(628,628):1617 ~~*(25,25):1627 !~~*(25,25):1628 ~~*(1042,25):1629
    !~~*(1042,25):1630 <=(16,16):1694 >=(16,16):1695 -(0,1700):1751 =(1700,1700):1752
    <>(1700,1700):1753 <(1700,1700):1754 <=(1700,1700):1755 >(1700,1700):1756 >=(1700,1700):1757
    +(1700,1700):1758 -(1700,1700):1759 *(1700,1700):1760 /(1700,1700):1761 %(1700,1700):1762
    @(0,1700):1763 +(1083,1186):1800 -(1083,1186):1801 =(1562,1562):1804 <>(1562,1562):1805
    <(1562,1562):1806 >(1562,1562):1807 <=(1562,1562):1808 >=(1562,1562):1809 +(1186,1083):1849
    =(21,20):1862 <>(21,20):1863 <(21,20):1864 >(21,20):1865 <=(21,20):1866 >=(21,20):1867
    =(20,21):1868 <>(20,21):1869 <(20,21):1870 >(20,21):1871 <=(20,21):1872 >=(20,21):1873
    &(21,21):1874 |(21,21):1875 #(21,21):1876 ~(0,21):1877 <<(21,23):1878 >>(21,23):1879
    &(23,23):1880 |(23,23):1881 #(23,23):1882 ~(0,23):1883 <<(23,23):1884 >>(23,23):1885
    &(20,20):1886 |(20,20):1887 #(20,20):1888 ~(0,20):1889 <<(20,23):1890 >>(20,23):1891
    +(0,20):1916 +(0,21):1917 +(0,23):1918 +(0,700):1919 +(0,701):1920 +(0,1700):1921 =(17,17):1955
    <>(17,17):1956 <(17,17):1957 <=(17,17):1958 >(17,17):1959 >=(17,17):1960 ~~(17,17):2016
    !~~(17,17):2017 ||(17,17):2018 =(1114,1114):2060 <>(1114,1114):2061 <(1114,1114):2062
    <=(1114,1114):2063 >(1114,1114):2064 >=(1114,1114):2065 +(1114,1186):2066 -(1114,1114):2067
    -(1114,1186):2068 ~<~(25,25):2314 ~<=~(25,25):2315 ~>=~(25,25):2317 ~>~(25,25):2318
    <(1082,1114):2345 <=(1082,1114):2346 =(1082,1114):2347 >=(1082,1114):2348 >(1082,1114):2349
    <>(1082,1114):2350 <(1082,1184):2358 <=(1082,1184):2359 =(1082,1184):2360 >=(1082,1184):2361
    >(1082,1184):2362 <>(1082,1184):2363 <(1114,1082):2371 <=(1114,1082):2372 =(1114,1082):2373
    >=(1114,1082):2374 >(1114,1082):2375 <>(1114,1082):2376 <(1184,1082):2384 <=(1184,1082):2385
    =(1184,1082):2386 >=(1184,1082):2387 >(1184,1082):2388 <>(1184,1082):2389 <(1114,1184):2534
    <=(1114,1184):2535 =(1114,1184):2536 >=(1114,1184):2537 >(1114,1184):2538 <>(1114,1184):2539
    <(1184,1114):2540 <=(1184,1114):2541 =(1184,1114):2542 >=(1184,1114):2543 >(1184,1114):2544
    <>(1184,1114):2545 +(1186,1082):2551 +(1186,1114):2553 +(1186,1184):2554 +(23,1082):2555
    <<|(603,603):2570 &<|(603,603):2571 |&>(603,603):2572 |>>(603,603):2573 <<|(604,604):2574
    &<|(604,604):2575 |&>(604,604):2576 |>>(604,604):2577 &<|(718,718):2589 |&>(718,718):2590
    ~(0,869):2634 &(869,869):2635 |(869,869):2636 +(869,20):2637 +(20,869):2638 -(869,20):2639
    -(869,869):2640 &&(2277,2277):2750 @>(2277,2277):2751 <@(2277,2277):2752 ||(25,2776):2779
    ||(2776,25):2780 =(4537,4537):2860 <>(4537,4537):2861 <(4537,4537):2862 <=(4537,4537):2863
    >=(4537,4537):2864 >(4537,4537):2865 &&(3831,4537):2866 &&(4537,3831):2867 &&(4537,4537):2868
    @>(4537,2283):2869 @>(4537,3831):2870 @>(4537,4537):2871 <@(2283,4537):2872 <@(3831,4537):2873
    <@(4537,4537):2874 &<(3831,4537):2875 &<(4537,3831):2876 &<(4537,4537):2877 =(2950,2950):2972
    <>(2950,2950):2973 <(2950,2950):2974 >(2950,2950):2975 <=(2950,2950):2976 >=(2950,2950):2977
    =(2249,2249):2988 <>(2249,2249):2989 <(2249,2249):2990 >(2249,2249):2991 <=(2249,2249):2992
    >=(2249,2249):2993 #>>(3802,1009):3206 ->(3802,25):3211 ->(3802,23):3212 #>(3802,1009):3213
    =(3802,3802):3240 <>(3802,3802):3241 <(3802,3802):3242 >(3802,3802):3243 <=(3802,3802):3244
    >=(3802,3802):3245 @>(3802,3802):3246 ?(3802,25):3247 ?|(3802,1009):3248 ?&(3802,1009):3249
    <@(3802,3802):3250 <->(600,604):3276 ||(3802,3802):3284 -(3802,25):3285 -(3802,23):3286
    #-(3802,1009):3287 <->(604,600):3289 <->(718,600):3291 <>(28,28):3315 -(3802,1009):3398
    ->>(3802,25):3477 ->>(3802,23):3481 =(3500,3500):3516 <>(3500,3500):3517 <(3500,3500):3518
    >(3500,3500):3519 <=(3500,3500):3520 >=(3500,3500):3521 &&(869,869):3552 &>(3831,4537):3585
    ^@(25,25):3877 =(3831,3831):3882 <>(3831,3831):3883 <(3831,3831):3884 <=(3831,3831):3885
    >=(3831,3831):3886 >(3831,3831):3887 &&(3831,3831):3888 @>(3831,2283):3889 @>(3831,3831):3890
    <@(2283,3831):3891 <@(3831,3831):3892 <<(3831,3831):3893 >>(3831,3831):3894 &<(3831,3831):3895
    &>(3831,3831):3896 -|-(3831,3831):3897 +(3831,3831):3898 -(3831,3831):3899 *(3831,3831):3900
    ->(114,25):3962 ->>(114,25):3963 ->(114,23):3964 ->>(114,23):3965 #>(114,1009):3966
    #>>(114,1009):3967 @?(3802,4072):4012 @@(3802,4072):4013 &>(4537,3831):4035 &>(4537,4537):4142
    |>>(600,600):4161 <<|(600,600):4162 -|-(3831,4537):4179 -|-(4537,3831):4180 -|-(4537,4537):4198
    +(4537,4537):4392 -(4537,4537):4393 *(4537,4537):4394 <<(3831,4537):4395 <<(4537,3831):4396
    <<(4537,4537):4397 >>(3831,4537):4398 >>(4537,3831):4399 >>(4537,4537):4400 @>(3831,4537):4539
    <@(4537,3831):4540
  `,
  pg_proc: `
    byteaout(17):31 charout(18):33 namein(2275):34 nameout(19):35 int2in(2275):38 int2out(21):39
    int2vectorin(2275):40 int2vectorout(22):41 int4in(2275):42 int4out(23):43 regprocin(2275):44
    regprocout(24):45 textin(2275):46 textout(25):47 xidin(2275):50 xidout(28):51
    oidvectorin(2275):54 oidvectorout(30):55 boollt(16,16):56 boolgt(16,16):57 booleq(16,16):60
    chareq(18,18):61 nameeq(19,19):62 int2eq(21,21):63 int2lt(21,21):64 int4eq(23,23):65
    int4lt(23,23):66 texteq(25,25):67 xideq(28,28):68 charne(18,18):70 charle(18,18):72
    chargt(18,18):73 charge(18,18):74 int4(18):77 char(23):78 boolne(16,16):84 version():89
    unknownin(2275):109 unknownout(705):110 box_above_eq(603,603):115 box_below_eq(603,603):116
    point_in(2275):117 point_out(600):118 lseg_in(2275):119 lseg_out(601):120 path_in(2275):121
    path_out(602):122 box_in(2275):123 box_out(603):124 box_overlap(603,603):125 box_ge(603,603):126
    box_gt(603,603):127 box_eq(603,603):128 box_lt(603,603):129 box_le(603,603):130
    point_above(600,600):131 point_left(600,600):132 point_right(600,600):133
    point_below(600,600):134 point_eq(600,600):135 on_pb(600,603):136 on_ppath(600,602):137
    box_center(603):138 int4mul(23,23):141 int4ne(23,23):144 int2ne(21,21):145 int2gt(21,21):146
    int4gt(23,23):147 int2le(21,21):148 int4le(23,23):149 int4ge(23,23):150 int2ge(21,21):151
    int2mul(21,21):152 int2div(21,21):153 int4div(23,23):154 int2mod(21,21):155 int4mod(23,23):156
    textne(25,25):157 int24eq(21,23):158 int42eq(23,21):159 int24lt(21,23):160 int42lt(23,21):161
    int24gt(21,23):162 int42gt(23,21):163 int24ne(21,23):164 int42ne(23,21):165 int24le(21,23):166
    int42le(23,21):167 int24ge(21,23):168 int42ge(23,21):169 int24mul(21,23):170 int42mul(23,21):171
    int24div(21,23):172 int42div(23,21):173 int2pl(21,21):176 int4pl(23,23):177 int24pl(21,23):178
    int42pl(23,21):179 int2mi(21,21):180 int4mi(23,23):181 int24mi(21,23):182 int42mi(23,21):183
    oideq(26,26):184 oidne(26,26):185 box_same(603,603):186 box_contain(603,603):187
    box_left(603,603):188 box_overleft(603,603):189 box_overright(603,603):190
    box_right(603,603):191 box_contained(603,603):192 box_contain_pt(603,600):193 float4in(2275):200
    float4out(700):201 float4mul(700,700):202 float4div(700,700):203 float4pl(700,700):204
    float4mi(700,700):205 float4um(700):206 float4abs(700):207 int4um(23):212 int2um(21):213
    float8in(2275):214 float8out(701):215 float8mul(701,701):216 float8div(701,701):217
    float8pl(701,701):218 float8mi(701,701):219 float8um(701):220 float8abs(701):221
    lseg_center(601):225 poly_center(604):227 dsqrt(701):230 dcbrt(701):231 dpow(701,701):232
    float8(21):235 float4(21):236 int2(701):237 int2(700):238 line_distance(628,628):239
    inter_sl(601,628):277 inter_lb(628,603):278 float48mul(700,701):279 float48div(700,701):280
    float48pl(700,701):281 float48mi(700,701):282 float84mul(701,700):283 float84div(701,700):284
    float84pl(701,700):285 float84mi(701,700):286 float4eq(700,700):287 float4ne(700,700):288
    float4lt(700,700):289 float4le(700,700):290 float4gt(700,700):291 float4ge(700,700):292
    float8eq(701,701):293 float8ne(701,701):294 float8lt(701,701):295 float8le(701,701):296
    float8gt(701,701):297 float8ge(701,701):298 float48eq(700,701):299 float48ne(700,701):300
    float48lt(700,701):301 float48le(700,701):302 float48gt(700,701):303 float48ge(700,701):304
    float84eq(701,700):305 float84ne(701,700):306 float84lt(701,700):307 float84le(701,700):308
    float84gt(701,700):309 float84ge(701,700):310 float8(700):311 float4(701):312 int4(21):313
    int2(23):314 float8(23):316 int4(701):317 float4(23):318 int4(700):319
    width_bucket(701,701,701,23):320 json_in(2275):321 json_out(114):322 json_recv(2281):323
    json_send(114):324 index_am_handler_in(2275):326 index_am_handler_out(325):327
    bthandler(2281):330 hashhandler(2281):331 gisthandler(2281):332 ginhandler(2281):333
    spghandler(2281):334 poly_same(604,604):339 poly_contain(604,604):340 poly_left(604,604):341
    poly_overleft(604,604):342 poly_overright(604,604):343 poly_right(604,604):344
    poly_contained(604,604):345 poly_overlap(604,604):346 poly_in(2275):347 poly_out(604):348
    btint2cmp(21,21):350 btint4cmp(23,23):351 btfloat4cmp(700,700):354 btfloat8cmp(701,701):355
    btoidcmp(26,26):356 dist_bp(603,600):357 btcharcmp(18,18):358 btnamecmp(19,19):359
    bttextcmp(25,25):360 lseg_distance(601,601):361 lseg_interpt(601,601):362 dist_ps(600,601):363
    dist_pb(600,603):364 dist_sb(601,603):365 close_ps(600,601):366 close_pb(600,603):367
    close_sb(601,603):368 on_ps(600,601):369 path_distance(602,602):370 dist_ppath(600,602):371
    on_sb(601,603):372 inter_sb(601,603):373 string_to_array(25,25,25):376 cash_cmp(790,790):377
    array_append(5078,5077):378 array_prepend(5077,5078):379 dist_sp(601,600):380
    dist_bs(603,601):381 btarraycmp(2277,2277):382 array_cat(5078,5078):383
    array_to_string(2277,25,25):384 array_ne(2277,2277):390 array_lt(2277,2277):391
    array_gt(2277,2277):392 array_le(2277,2277):393 string_to_array(25,25):394
    array_to_string(2277,25):395 array_ge(2277,2277):396 hashtext(25):400 text(1042):401
    btoidvectorcmp(30,30):404 text(19):406 name(25):407 dist_pathp(602,600):421 hashinet(869):422
    hash_numeric(1700):432 num_nulls(2276):438 num_nonnulls(2276):440 hashint2(21):449
    hashint4(23):450 hashfloat4(700):451 hashfloat8(701):452 hashoid(26):453 hashchar(18):454
    hashname(19):455 hashoidvector(30):457 int8in(2275):460 int8out(20):461 int8um(20):462
    int8pl(20,20):463 int8mi(20,20):464 int8mul(20,20):465 int8div(20,20):466 int8eq(20,20):467
    int8ne(20,20):468 int8lt(20,20):469 int8gt(20,20):470 int8le(20,20):471 int8ge(20,20):472
    int84eq(20,23):474 int84ne(20,23):475 int84lt(20,23):476 int84gt(20,23):477 int84le(20,23):478
    int84ge(20,23):479 int4(20):480 int8(23):481 float8(20):482 int8(701):483 abbrev(869):598
    abbrev(650):599 set_masklen(869,23):605 oidvectorne(30,30):619 hash_array(2277):626
    set_masklen(650,23):635 float4(20):652 int8(700):653 namelt(19,19):655 namele(19,19):656
    namegt(19,19):657 namege(19,19):658 namene(19,19):659 oidvectorlt(30,30):677
    oidvectorle(30,30):678 oidvectoreq(30,30):679 oidvectorge(30,30):680 oidvectorgt(30,30):681
    network(869):683 netmask(869):696 masklen(869):697 broadcast(869):698 host(869):699
    dist_lp(628,600):702 dist_ls(628,601):704 family(869):711 int2(20):714 oidlt(26,26):716
    oidle(26,26):717 octet_length(17):720 get_byte(17,23):721 dist_pl(600,628):725
    dist_sl(601,628):727 dist_cpoly(718,604):728 poly_distance(604,604):729 text(869):730
    text_lt(25,25):740 text_le(25,25):741 text_gt(25,25):742 text_ge(25,25):743
    array_eq(2277,2277):744 array_dims(2277):747 array_ndims(2277):748 overlay(17,17,23,23):749
    array_in(2275,26,23):750 array_out(2277):751 overlay(17,17,23):752 int8(21):754
    hashinetextended(869,20):779 dist_polyc(604,718):785 int82pl(20,21):837 int82mi(20,21):838
    int82mul(20,21):839 int82div(20,21):840 int28pl(21,20):841 btint8cmp(20,20):842
    position(25,25):849 textlike(25,25):850 textnlike(25,25):851 int48eq(23,20):852
    int48ne(23,20):853 int48lt(23,20):854 int48gt(23,20):855 int48le(23,20):856 int48ge(23,20):857
    strpos(25,25):868 lower(25):870 upper(25):871 initcap(25):872 lpad(25,23,25):873
    rpad(25,23,25):874 ltrim(25,25):875 rtrim(25,25):876 substr(25,23,23):877
    translate(25,25,25):878 lpad(25,23):879 rpad(25,23):880 ltrim(25):881 rtrim(25):882
    substr(25,23):883 btrim(25,25):884 btrim(25):885 cash_in(2275):886 cash_out(790):887
    cash_eq(790,790):888 cash_ne(790,790):889 cash_lt(790,790):890 cash_le(790,790):891
    cash_gt(790,790):892 cash_ge(790,790):893 cash_pl(790,790):894 cash_mi(790,790):895
    inet_in(2275):910 inet_out(869):911 network_eq(869,869):920 network_lt(869,869):921
    network_le(869,869):922 network_gt(869,869):923 network_ge(869,869):924 network_ne(869,869):925
    network_cmp(869,869):926 network_sub(869,869):927 network_subeq(869,869):928
    network_sup(869,869):929 network_supeq(869,869):930 substring(25,23,23):936 substring(25,23):937
    generate_series(1114,1114,1186):938 generate_series(1184,1184,1186):939 mod(21,21):940
    mod(23,23):941 int28mi(21,20):942 int28mul(21,20):943 char(25):944 int8mod(20,20):945
    text(18):946 mod(20,20):947 int28div(21,20):948 hashint8(20):949 on_pl(600,628):959
    on_sl(601,628):960 close_pl(600,628):961 path_inter(602,602):973 area(603):975 width(603):976
    height(603):977 box_distance(603,603):978 area(602):979 box_intersect(603,603):980
    diagonal(603):981 path_n_lt(602,602):982 path_n_gt(602,602):983 path_n_eq(602,602):984
    path_n_le(602,602):985 path_n_ge(602,602):986 path_length(602):987 point_ne(600,600):988
    point_vert(600,600):989 point_horiz(600,600):990 point_distance(600,600):991 slope(600,600):992
    lseg(600,600):993 lseg_intersect(601,601):994 lseg_parallel(601,601):995 lseg_perp(601,601):996
    lseg_vertical(601):997 lseg_horizontal(601):998 lseg_eq(601,601):999 timezone(1186,1184):1026
    gist_point_compress(2281):1030 bpcharin(2275,26,23):1044 bpcharout(1042):1045
    varcharin(2275,26,23):1046 varcharout(1043):1047 bpchareq(1042,1042):1048
    bpcharlt(1042,1042):1049 bpcharle(1042,1042):1050 bpchargt(1042,1042):1051
    bpcharge(1042,1042):1052 bpcharne(1042,1042):1053 generate_series(23,23,23):1066
    generate_series(23,23):1067 generate_series(20,20,20):1068 generate_series(20,20):1069
    bpcharcmp(1042,1042):1078 hashbpchar(1042):1080 format_type(26,23):1081 date_in(2275):1084
    date_out(1082):1085 date_eq(1082,1082):1086 date_lt(1082,1082):1087 date_le(1082,1082):1088
    date_gt(1082,1082):1089 date_ge(1082,1082):1090 date_ne(1082,1082):1091 date_cmp(1082,1082):1092
    time_lt(1083,1083):1102 time_le(1083,1083):1103 time_gt(1083,1083):1104 time_ge(1083,1083):1105
    time_ne(1083,1083):1106 time_cmp(1083,1083):1107 date_mi(1082,1082):1140 date_pli(1082,23):1141
    date_mii(1082,23):1142 time_in(2275,26,23):1143 time_out(1083):1144 time_eq(1083,1083):1145
    circle_add_pt(718,600):1146 circle_sub_pt(718,600):1147 circle_mul_pt(718,600):1148
    circle_div_pt(718,600):1149 timestamptz_in(2275,26,23):1150 timestamptz_out(1184):1151
    timestamptz_eq(1184,1184):1152 timestamptz_ne(1184,1184):1153 timestamptz_lt(1184,1184):1154
    timestamptz_le(1184,1184):1155 timestamptz_ge(1184,1184):1156 timestamptz_gt(1184,1184):1157
    to_timestamp(701):1158 timezone(25,1184):1159 interval_in(2275,26,23):1160
    interval_out(1186):1161 interval_eq(1186,1186):1162 interval_ne(1186,1186):1163
    interval_lt(1186,1186):1164 interval_le(1186,1186):1165 interval_ge(1186,1186):1166
    interval_gt(1186,1186):1167 interval_um(1186):1168 interval_pl(1186,1186):1169
    interval_mi(1186,1186):1170 date_part(25,1184):1171 date_part(25,1186):1172
    timestamptz(1082):1174 justify_hours(1186):1175 timestamptz(1082,1083):1176
    jsonb_path_exists_tz(3802,4072,3802,16):1177 date(1184):1178
    jsonb_path_query_tz(3802,4072,3802,16):1179 jsonb_path_query_array_tz(3802,4072,3802,16):1180
    timestamptz_mi(1184,1184):1188 timestamptz_pl_interval(1184,1186):1189
    timestamptz_mi_interval(1184,1186):1190 generate_subscripts(2277,23,16):1191
    generate_subscripts(2277,23):1192 array_fill(2283,1007):1193 log10(701):1194 age(1184,1184):1199
    col_description(26,23):1216 date_trunc(25,1184):1217 date_trunc(25,1186):1218 int8abs(20):1230
    texticregexeq(25,25):1238 texticregexne(25,25):1239 boolin(2275):1242 boolout(16):1243
    byteain(2275):1244 charin(2275):1245 charlt(18,18):1246 int4abs(23):1251 int2abs(21):1253
    textregexeq(25,25):1254 textregexne(25,25):1256 textcat(25,25):1258 cidr_in(2275):1267
    datetime_pl(1082,1083):1272 int84pl(20,23):1274 int84mi(20,23):1275 int84mul(20,23):1276
    int84div(20,23):1277 int48pl(23,20):1278 int48mi(23,20):1279 int48mul(23,20):1280
    int48div(23,20):1281 quote_ident(25):1282 quote_literal(25):1283 date_trunc(25,1184,25):1284
    quote_literal(2283):1285 array_fill(2283,1007,1007):1286 oid(20):1287 int8(26):1288
    quote_nullable(25):1289 quote_nullable(2283):1290 unnest(4537):1293 justify_days(1186):1295
    timedate_pl(1083,1082):1296 now():1299 overlaps(1184,1184,1184,1184):1304
    overlaps(1083,1083,1083,1083):1308 timestamp_in(2275,26,23):1312 timestamp_out(1114):1313
    timestamptz_cmp(1184,1184):1314 interval_cmp(1186,1186):1315 time(1114):1316 length(25):1317
    interval_div(1186,701):1326 log(701):1340 ln(701):1341 round(701):1342 trunc(701):1343
    sqrt(701):1344 cbrt(701):1345 pow(701,701):1346 exp(701):1347 obj_description(26):1348
    oidvectortypes(30):1349 hostmask(869):1362 power(701,701):1368 character_length(25):1369
    interval(1083):1370 isfinite(1082):1373 octet_length(25):1374 octet_length(1042):1375
    factorial(20):1376 char_length(25):1381 date_part(25,1082):1384 date_part(25,1083):1385
    age(1184):1386 pg_get_constraintdef(26):1387 isfinite(1184):1389 isfinite(1186):1390
    abs(700):1394 abs(701):1395 abs(20):1396 abs(23):1397 abs(21):1398 current_schema():1402
    overlay(25,25,23,23):1404 overlay(25,25,23):1405 isvertical(600,600):1406
    ishorizontal(600,600):1407 isparallel(601,601):1408 isperp(601,601):1409 isvertical(601):1410
    ishorizontal(601):1411 isparallel(628,628):1412 isperp(628,628):1413 isvertical(628):1414
    ishorizontal(628):1415 point(718):1416 time(1186):1419 box(600,600):1421 box_add(603,600):1422
    box_sub(603,600):1423 box_mul(603,600):1424 box_div(603,600):1425 path_contain_pt(602,600):1426
    cidr_out(650):1427 poly_contain_pt(604,600):1428 pt_contained_poly(600,604):1429
    isclosed(602):1430 isopen(602):1431 path_npoints(602):1432 pclose(602):1433 popen(602):1434
    path_add(602,602):1435 path_add_pt(602,600):1436 path_sub_pt(602,600):1437
    path_mul_pt(602,600):1438 path_div_pt(602,600):1439 point(701,701):1440 point_add(600,600):1441
    point_sub(600,600):1442 point_mul(600,600):1443 point_div(600,600):1444 poly_npoints(604):1445
    box(604):1446 path(604):1447 polygon(603):1448 polygon(602):1449 circle_in(2275):1450
    circle_out(718):1451 circle_same(718,718):1452 circle_contain(718,718):1453
    circle_left(718,718):1454 circle_overleft(718,718):1455 circle_overright(718,718):1456
    circle_right(718,718):1457 circle_contained(718,718):1458 circle_overlap(718,718):1459
    circle_below(718,718):1460 circle_above(718,718):1461 circle_eq(718,718):1462
    circle_ne(718,718):1463 circle_lt(718,718):1464 circle_gt(718,718):1465 circle_le(718,718):1466
    circle_ge(718,718):1467 area(718):1468 diameter(718):1469 radius(718):1470
    circle_distance(718,718):1471 circle_center(718):1472 circle(600,701):1473 circle(604):1474
    polygon(23,718):1475 dist_pc(600,718):1476 circle_contain_pt(718,600):1477
    pt_contained_circle(600,718):1478 circle(603):1479 box(718):1480 log10(1700):1481
    lseg_ne(601,601):1482 lseg_lt(601,601):1483 lseg_le(601,601):1484 lseg_gt(601,601):1485
    lseg_ge(601,601):1486 lseg_length(601):1487 close_ls(628,601):1488 close_lseg(601,601):1489
    line_in(2275):1490 line_out(628):1491 line_eq(628,628):1492 line(600,600):1493
    line_interpt(628,628):1494 line_intersect(628,628):1495 line_parallel(628,628):1496
    line_perp(628,628):1497 line_vertical(628):1498 line_horizontal(628):1499 length(601):1530
    length(602):1531 point(601):1532 point(603):1534 point(604):1540 lseg(603):1541 center(603):1542
    center(718):1543 polygon(718):1544 npoints(602):1545 npoints(604):1556 nextval(2205):1574
    currval(2205):1575 setval(2205,20):1576 varbit_in(2275,26,23):1579 varbit_out(1562):1580
    random():1598 asin(701):1600 acos(701):1601 atan(701):1602 atan2(701,701):1603 sin(701):1604
    cos(701):1605 tan(701):1606 cot(701):1607 degrees(701):1608 radians(701):1609 pi():1610
    interval_mul(1186,701):1618 pg_typeof(2276):1619 ascii(25):1620 chr(23):1621 repeat(25,23):1622
    mul_d_interval(701,1186):1624 bpcharlike(1042,25):1631 bpcharnlike(1042,25):1632
    texticlike(25,25):1633 texticnlike(25,25):1634 like_escape(25,25):1637 oidgt(26,26):1638
    oidge(26,26):1639 pg_get_indexdef(26):1643 bpcharicregexeq(1042,25):1656
    bpcharicregexne(1042,25):1657 bpcharregexeq(1042,25):1658 bpcharregexne(1042,25):1659
    bpchariclike(1042,25):1660 bpcharicnlike(1042,25):1661 pg_get_serial_sequence(25,25):1665
    varbitcmp(1562,1562):1672 time_hash(1083):1688 time_mi_time(1083,1083):1690 boolle(16,16):1691
    boolge(16,16):1692 btboolcmp(16,16):1693 interval_hash(1186):1697 numeric_in(2275,26,23):1701
    numeric_out(1700):1702 numeric_abs(1700):1704 abs(1700):1705 sign(1700):1706 round(1700,23):1707
    round(1700):1708 trunc(1700,23):1709 trunc(1700):1710 ceil(1700):1711 floor(1700):1712
    cidr(869):1715 numeric_eq(1700,1700):1718 numeric_ne(1700,1700):1719 numeric_gt(1700,1700):1720
    numeric_ge(1700,1700):1721 numeric_lt(1700,1700):1722 numeric_le(1700,1700):1723
    numeric_add(1700,1700):1724 numeric_sub(1700,1700):1725 numeric_mul(1700,1700):1726
    numeric_div(1700,1700):1727 mod(1700,1700):1728 numeric_mod(1700,1700):1729 sqrt(1700):1730
    exp(1700):1732 ln(1700):1734 log(1700,1700):1736 pow(1700,1700):1738
    numeric_power(1700,1700):1739 numeric(23):1740 log(1700):1741 numeric(700):1742
    numeric(701):1743 int4(1700):1744 float4(1700):1745 float8(1700):1746
    time_pl_interval(1083,1186):1747 time_mi_interval(1083,1186):1748 setval(2205,20,16):1765
    to_char(1186,25):1768 numeric_cmp(1700,1700):1769 to_char(1184,25):1770
    numeric_uminus(1700):1771 to_char(1700,25):1772 to_char(23,25):1773 to_char(20,25):1774
    to_char(700,25):1775 to_char(701,25):1776 to_timestamp(25,25):1778 int8(1700):1779
    to_date(25,25):1780 numeric(20):1781 numeric(21):1782 int2(1700):1783 oidin(2275):1798
    oidout(26):1799 bit_length(17):1810 bit_length(25):1811 interval_pl_time(1186,1083):1848
    int28eq(21,20):1850 int28ne(21,20):1851 int28lt(21,20):1852 int28gt(21,20):1853
    int28le(21,20):1854 int28ge(21,20):1855 int82eq(20,21):1856 int82ne(20,21):1857
    int82lt(20,21):1858 int82gt(20,21):1859 int82le(20,21):1860 int82ge(20,21):1861
    int2and(21,21):1892 int2or(21,21):1893 int2xor(21,21):1894 int2not(21):1895 int2shl(21,23):1896
    int2shr(21,23):1897 int4and(23,23):1898 int4or(23,23):1899 int4xor(23,23):1900 int4not(23):1901
    int4shl(23,23):1902 int4shr(23,23):1903 int8and(20,20):1904 int8or(20,20):1905
    int8xor(20,20):1906 int8not(20):1907 int8shl(20,23):1908 int8shr(20,23):1909 int8up(20):1910
    int2up(21):1911 int4up(23):1912 float4up(700):1913 float8up(701):1914 numeric_uplus(1700):1915
    encode(17,25):1946 decode(25,25):1947 byteaeq(17,17):1948 bytealt(17,17):1949
    byteale(17,17):1950 byteagt(17,17):1951 byteage(17,17):1952 byteane(17,17):1953
    byteacmp(17,17):1954 div(1700,1700):1973 similar_to_escape(25,25):1986
    similar_to_escape(25):1987 textanycat(25,2776):2003 anytextcat(2776,25):2004
    bytealike(17,17):2005 byteanlike(17,17):2006 like_escape(17,17):2009 length(17):2010
    byteacat(17,17):2011 substring(17,23,23):2012 substring(17,23):2013 position(17,17):2014
    btrim(17,17):2015 time(1184):2019 date_trunc(25,1114):2020 date_part(25,1114):2021
    jsonb_path_query_first_tz(3802,4072,3802,16):2023 timestamp(1082):2024 timestamp(1082,1083):2025
    timestamp(1184):2027 timestamptz(1114):2028 date(1114):2029
    jsonb_path_match_tz(3802,4072,3802,16):2030 timestamp_mi(1114,1114):2031
    timestamp_pl_interval(1114,1186):2032 timestamp_mi_interval(1114,1186):2033
    timestamp_hash(1114):2039 overlaps(1114,1114,1114,1114):2041 timestamp_cmp(1114,1114):2045
    isfinite(1114):2048 to_char(1114,25):2049 timestamp_eq(1114,1114):2052
    timestamp_ne(1114,1114):2053 timestamp_lt(1114,1114):2054 timestamp_le(1114,1114):2055
    timestamp_ge(1114,1114):2056 timestamp_gt(1114,1114):2057 age(1114,1114):2058 age(1114):2059
    timezone(25,1114):2069 timezone(1186,1114):2070 date_pl_interval(1082,1186):2071
    date_mi_interval(1082,1186):2072 substring(25,25):2073 substring(25,25,25):2074
    current_setting(25):2077 set_config(25,25,16):2078 pg_table_is_visible(26):2079
    pg_type_is_visible(26):2080 pg_function_is_visible(26):2081 substr(17,23,23):2085
    substr(17,23):2086 replace(25,25,25):2087 split_part(25,25,23):2088 to_hex(23):2089
    to_hex(20):2090 array_lower(2277,23):2091 array_upper(2277,23):2092 avg(20):2100 avg(23):2101
    avg(21):2102 avg(1700):2103 avg(700):2104 avg(701):2105 avg(1186):2106 sum(20):2107 sum(23):2108
    sum(21):2109 sum(700):2110 sum(701):2111 sum(1186):2113 sum(1700):2114 max(25):2129 min(25):2145
    count(2276):2147 variance(20):2148 variance(23):2149 variance(21):2150 variance(700):2151
    variance(701):2152 variance(1700):2153 stddev(20):2154 stddev(23):2155 stddev(21):2156
    stddev(700):2157 stddev(701):2158 stddev(1700):2159 text_pattern_lt(25,25):2160
    text_pattern_le(25,25):2161 text_pattern_ge(25,25):2163 text_pattern_gt(25,25):2164
    bttext_pattern_cmp(25,25):2166 ceiling(1700):2167 power(1700,1700):2169
    width_bucket(1700,1700,1700,23):2170 array_length(2277,23):2176
    gist_point_consistent(2281,600,21,26,2281):2179 btint48cmp(23,20):2188 btint84cmp(20,23):2189
    btint24cmp(21,23):2190 btint42cmp(23,21):2191 btint28cmp(21,20):2192 btint82cmp(20,21):2193
    btfloat48cmp(700,701):2194 btfloat84cmp(701,700):2195 regprocedurein(2275):2212
    regprocedureout(2202):2213 regoperatorin(2275):2216 regoperatorout(2204):2217
    regclassin(2275):2218 regclassout(2205):2219 regtypein(2275):2220 regtypeout(2206):2221
    bit_and(21):2236 bit_or(21):2237 bit_and(23):2238 bit_or(23):2239 bit_and(20):2240
    bit_or(20):2241 max(1042):2244 min(1042):2245 regexp_replace(25,25,25):2284
    regexp_replace(25,25,25,25):2285 pg_total_relation_size(2205):2286 pg_size_pretty(20):2288
    pg_options_to_table(1009):2289 record_in(2275,26,23):2290 record_out(2249):2291
    cstring_in(2275):2292 cstring_out(2275):2293 any_in(2275):2294 any_out(2276):2295
    anyarray_in(2275):2296 anyarray_out(2277):2297 void_in(2275):2298 void_out(2278):2299
    internal_in(2275):2304 internal_out(2281):2305 ceil(701):2308 floor(701):2309 sign(701):2310
    md5(25):2311 anyelement_in(2275):2312 anyelement_out(2283):2313 ceiling(701):2320 md5(17):2321
    pg_relation_size(2205):2325 unnest(2277):2331 array_agg(2776):2335
    date_lt_timestamp(1082,1114):2338 date_le_timestamp(1082,1114):2339
    date_eq_timestamp(1082,1114):2340 date_gt_timestamp(1082,1114):2341
    date_ge_timestamp(1082,1114):2342 date_ne_timestamp(1082,1114):2343
    date_cmp_timestamp(1082,1114):2344 date_lt_timestamptz(1082,1184):2351
    date_le_timestamptz(1082,1184):2352 date_eq_timestamptz(1082,1184):2353
    date_gt_timestamptz(1082,1184):2354 date_ge_timestamptz(1082,1184):2355
    date_ne_timestamptz(1082,1184):2356 date_cmp_timestamptz(1082,1184):2357
    timestamp_lt_date(1114,1082):2364 timestamp_le_date(1114,1082):2365
    timestamp_eq_date(1114,1082):2366 timestamp_gt_date(1114,1082):2367
    timestamp_ge_date(1114,1082):2368 timestamp_ne_date(1114,1082):2369
    timestamp_cmp_date(1114,1082):2370 timestamptz_lt_date(1184,1082):2377
    timestamptz_le_date(1184,1082):2378 timestamptz_eq_date(1184,1082):2379
    timestamptz_gt_date(1184,1082):2380 timestamptz_ge_date(1184,1082):2381
    timestamptz_ne_date(1184,1082):2382 timestamptz_cmp_date(1184,1082):2383
    array_recv(2281,26,23):2400 array_send(2277):2401 record_recv(2281,26,23):2402
    record_send(2249):2403 int2recv(2281):2404 int2send(21):2405 int4recv(2281):2406
    int4send(23):2407 int8recv(2281):2408 int8send(20):2409 int2vectorrecv(2281):2410
    int2vectorsend(22):2411 bytearecv(2281):2412 byteasend(17):2413 textrecv(2281):2414
    textsend(25):2415 unknownrecv(2281):2416 unknownsend(705):2417 oidrecv(2281):2418
    oidsend(26):2419 oidvectorrecv(2281):2420 oidvectorsend(30):2421 namerecv(2281):2422
    namesend(19):2423 float4recv(2281):2424 float4send(700):2425 float8recv(2281):2426
    float8send(701):2427 point_recv(2281):2428 point_send(600):2429 bpcharrecv(2281,26,23):2430
    bpcharsend(1042):2431 varcharrecv(2281,26,23):2432 varcharsend(1043):2433 charrecv(2281):2434
    charsend(18):2435 boolrecv(2281):2436 boolsend(16):2437 xidrecv(2281):2440 xidsend(28):2441
    regprocrecv(2281):2444 regprocsend(24):2445 regprocedurerecv(2281):2446
    regproceduresend(2202):2447 regoperatorrecv(2281):2450 regoperatorsend(2204):2451
    regclassrecv(2281):2452 regclasssend(2205):2453 regtyperecv(2281):2454 regtypesend(2206):2455
    varbit_recv(2281,26,23):2458 varbit_send(1562):2459 numeric_recv(2281,26,23):2460
    numeric_send(1700):2461 sinh(701):2462 cosh(701):2463 tanh(701):2464 asinh(701):2465
    acosh(701):2466 atanh(701):2467 date_recv(2281):2468 date_send(1082):2469
    time_recv(2281,26,23):2470 time_send(1083):2471 timestamp_recv(2281,26,23):2474
    timestamp_send(1114):2475 timestamptz_recv(2281,26,23):2476 timestamptz_send(1184):2477
    interval_recv(2281,26,23):2478 interval_send(1186):2479 lseg_recv(2281):2480 lseg_send(601):2481
    path_recv(2281):2482 path_send(602):2483 box_recv(2281):2484 box_send(603):2485
    poly_recv(2281):2486 poly_send(604):2487 line_recv(2281):2488 line_send(628):2489
    circle_recv(2281):2490 circle_send(718):2491 cash_recv(2281):2492 cash_send(790):2493
    inet_recv(2281):2496 inet_send(869):2497 cidr_recv(2281):2498 cidr_send(650):2499
    cstring_recv(2281):2500 cstring_send(2275):2501 anyarray_recv(2281):2502
    anyarray_send(2277):2503 pg_get_indexdef(26,23,16):2507 pg_get_constraintdef(26,16):2508
    bool_and(16):2517 bool_or(16):2518 every(16):2519 timestamp_lt_timestamptz(1114,1184):2520
    timestamp_le_timestamptz(1114,1184):2521 timestamp_eq_timestamptz(1114,1184):2522
    timestamp_gt_timestamptz(1114,1184):2523 timestamp_ge_timestamptz(1114,1184):2524
    timestamp_ne_timestamptz(1114,1184):2525 timestamp_cmp_timestamptz(1114,1184):2526
    timestamptz_lt_timestamp(1184,1114):2527 timestamptz_le_timestamp(1184,1114):2528
    timestamptz_eq_timestamp(1184,1114):2529 timestamptz_gt_timestamp(1184,1114):2530
    timestamptz_ge_timestamp(1184,1114):2531 timestamptz_ne_timestamp(1184,1114):2532
    timestamptz_cmp_timestamp(1184,1114):2533 interval_pl_date(1186,1082):2546
    interval_pl_timestamp(1186,1114):2548 interval_pl_timestamptz(1186,1184):2549
    integer_pl_date(23,1082):2550 bool(23):2557 int4(16):2558 box_below(603,603):2562
    box_overbelow(603,603):2563 box_overabove(603,603):2564 box_above(603,603):2565
    poly_below(604,604):2566 poly_overbelow(604,604):2567 poly_overabove(604,604):2568
    poly_above(604,604):2569 gist_box_consistent(2281,603,21,26,2281):2578 float8(3802):2580
    gist_box_penalty(2281,2281,2281):2581 gist_box_picksplit(2281,2281):2582
    gist_box_union(2281,2281):2583 gist_box_same(603,603,2281):2584
    gist_poly_consistent(2281,604,21,26,2281):2585 gist_poly_compress(2281):2586
    circle_overbelow(718,718):2587 circle_overabove(718,718):2588
    gist_circle_consistent(2281,718,21,26,2281):2591 gist_circle_compress(2281):2592
    domain_in(2275,26,23):2597 domain_recv(2281,26,23):2598 inetnot(869):2627 inetand(869,869):2628
    inetor(869,869):2629 inetpl(869,20):2630 int8pl_inet(20,869):2631 inetmi_int8(869,20):2632
    inetmi(869,869):2633 var_samp(20):2641 var_samp(23):2642 var_samp(21):2643 var_samp(700):2644
    var_samp(701):2645 var_samp(1700):2646 transaction_timestamp():2647 statement_timestamp():2648
    clock_timestamp():2649 justify_interval(1186):2711 stddev_samp(20):2712 stddev_samp(23):2713
    stddev_samp(21):2714 stddev_samp(700):2715 stddev_samp(701):2716 stddev_samp(1700):2717
    var_pop(20):2718 var_pop(23):2719 var_pop(21):2720 var_pop(700):2721 var_pop(701):2722
    var_pop(1700):2723 stddev_pop(20):2724 stddev_pop(23):2725 stddev_pop(21):2726
    stddev_pop(700):2727 stddev_pop(701):2728 stddev_pop(1700):2729
    ginarrayextract(2277,2281,2281):2743
    ginarrayconsistent(2281,21,2277,23,2281,2281,2281,2281):2744 arrayoverlap(2277,2277):2747
    arraycontains(2277,2277):2748 arraycontained(2277,2277):2749 regexp_matches(25,25):2763
    regexp_matches(25,25,25):2764 regexp_split_to_table(25,25):2765
    regexp_split_to_table(25,25,25):2766 regexp_split_to_array(25,25):2767
    regexp_split_to_array(25,25,25):2768 ginqueryarrayextract(2277,2281,21,2281,2281,2281,2281):2774
    anynonarray_in(2275):2777 anynonarray_out(2776):2778 count():2803 varbittypmodin(1263):2902
    intervaltypmodin(1263):2903 intervaltypmodout(23):2904 timestamptypmodin(1263):2905
    timestamptypmodout(23):2906 timestamptztypmodin(1263):2907 timestamptztypmodout(23):2908
    timetypmodin(1263):2909 timetypmodout(23):2910 bpchartypmodin(1263):2913
    bpchartypmodout(23):2914 varchartypmodin(1263):2915 varchartypmodout(23):2916
    numerictypmodin(1263):2917 numerictypmodout(23):2918 varbittypmodout(23):2921 uuid_in(2275):2952
    uuid_out(2950):2953 uuid_lt(2950,2950):2954 uuid_le(2950,2950):2955 uuid_eq(2950,2950):2956
    uuid_ge(2950,2950):2957 uuid_gt(2950,2950):2958 uuid_ne(2950,2950):2959 uuid_cmp(2950,2950):2960
    uuid_recv(2281):2961 uuid_send(2950):2962 uuid_hash(2950):2963 text(16):2971
    record_eq(2249,2249):2981 record_ne(2249,2249):2982 record_lt(2249,2249):2983
    record_gt(2249,2249):2984 record_le(2249,2249):2985 record_ge(2249,2249):2986
    pg_table_size(2205):2997 pg_indexes_size(2205):2998 concat(2276):3058 concat_ws(25,2276):3059
    left(25,23):3060 right(25,23):3061 reverse(25):3062
    gist_point_distance(2281,600,21,26,2281):3064 void_recv(2281):3120 void_send(2278):3121
    array_to_json(2277):3153 array_to_json(2277,16):3154 row_to_json(2249):3155
    row_to_json(2249,16):3156 pg_size_pretty(1700):3166 array_remove(5078,5077):3167
    array_replace(5078,5077,5077):3168 json_agg(2283):3175 to_json(2283):3176 cardinality(2277):3179
    json_object_agg(2276,2276):3197 json_build_array(2276):3198 json_build_array():3199
    json_build_object(2276):3200 json_build_object():3201 json_object(1009):3202
    json_object(1009,1009):3203 json_to_record(114):3204 json_to_recordset(114):3205
    jsonb_array_length(3802):3207 jsonb_each(3802):3208 jsonb_populate_record(2283,3802):3209
    jsonb_typeof(3802):3210 jsonb_object_field_text(3802,25):3214 jsonb_array_element(3802,23):3215
    jsonb_array_element_text(3802,23):3216 jsonb_extract_path(3802,1009):3217
    width_bucket(5077,5078):3218 jsonb_array_elements(3802):3219
    generate_series(1700,1700,1700):3259 generate_series(1700,1700):3260
    json_strip_nulls(114,16):3261 jsonb_strip_nulls(3802,16):3262 jsonb_object(1009):3263
    jsonb_object(1009,1009):3264 jsonb_agg(2283):3267 jsonb_object_agg(2276,2276):3270
    jsonb_build_array(2276):3271 jsonb_build_array():3272 jsonb_build_object(2276):3273
    jsonb_build_object():3274 dist_ppoly(600,604):3275 array_position(5078,5077):3277
    array_position(5078,5077,23):3278 array_positions(5078,5077):3279
    gist_circle_distance(2281,718,21,26,2281):3280 scale(1700):3281 gist_point_fetch(2281):3282
    gist_poly_distance(2281,604,21,26,2281):3288 dist_cpoint(718,600):3290 dist_polyp(604,600):3292
    current_setting(25,16):3294 jsonb_concat(3802,3802):3301 jsonb_delete(3802,25):3302
    jsonb_delete(3802,23):3303 jsonb_delete_path(3802,1009):3304 jsonb_set(3802,1009,3802,16):3305
    jsonb_pretty(3802):3306 jsonb_delete(3802,1009):3343 regexp_match(25,25):3396
    regexp_match(25,25,25):3397 hashenumextended(3500,20):3414 jsonb_hash_extended(3802,20):3416
    hash_range_extended(3831,20):3417 gen_random_uuid():3432 numeric(3802):3449 int2(3802):3450
    int4(3802):3451 int8(3802):3452 float4(3802):3453 make_timestamp(23,23,23,23,23,701):3461
    make_timestamptz(23,23,23,23,23,701):3462 make_timestamptz(23,23,23,23,23,701,25):3463
    make_interval(23,23,23,23,23,23,701):3464 jsonb_array_elements_text(3802):3465
    spg_range_quad_config(2281,2281):3469 spg_range_quad_choose(2281,2281):3470
    spg_range_quad_picksplit(2281,2281):3471 spg_range_quad_inner_consistent(2281,2281):3472
    spg_range_quad_leaf_consistent(2281,2281):3473 jsonb_populate_recordset(2283,3802):3475
    jsonb_object_field(3802,25):3478 gin_extract_jsonb(3802,2281,2281):3482
    gin_extract_jsonb_query(3802,2281,21,2281,2281,2281,2281):3483
    gin_consistent_jsonb(2281,21,3802,23,2281,2281,2281,2281):3484
    gin_extract_jsonb_path(3802,2281,2281):3485
    gin_extract_jsonb_query_path(3802,2281,21,2281,2281,2281,2281):3486
    gin_consistent_jsonb_path(2281,21,3802,23,2281,2281,2281,2281):3487 jsonb_to_record(3802):3490
    jsonb_to_recordset(3802):3491 to_regtype(25):3493 to_regproc(25):3494 to_regclass(25):3495
    anyenum_in(2275):3504 anyenum_out(3500):3505 enum_in(2275,26):3506 enum_out(3500):3507
    enum_eq(3500,3500):3508 enum_ne(3500,3500):3509 enum_lt(3500,3500):3510 enum_gt(3500,3500):3511
    enum_le(3500,3500):3512 enum_ge(3500,3500):3513 enum_cmp(3500,3500):3514 hashenum(3500):3515
    enum_smaller(3500,3500):3524 enum_larger(3500,3500):3525 max(3500):3526 min(3500):3527
    enum_first(3500):3528 enum_last(3500):3529 enum_range(3500,3500):3530 enum_range(3500):3531
    enum_recv(2281,26):3532 enum_send(3500):3533 string_agg(25,25):3538 format(25,2276):3539
    format(25):3540 string_agg(17,17):3545 network_overlap(869,869):3551
    inet_gist_consistent(2281,869,21,26,2281):3553 inet_gist_union(2281,2281):3554
    inet_gist_compress(2281):3555 bool(3802):3556 inet_gist_penalty(2281,2281,2281):3557
    inet_gist_picksplit(2281,2281):3558 inet_gist_same(869,869,2281):3559
    network_larger(869,869):3562 network_smaller(869,869):3563 inet_gist_fetch(2281):3573
    jsonb_insert(3802,1009,3802,16):3579 starts_with(25,25):3696 to_jsonb(2283):3787
    inet_spg_config(2281,2281):3795 inet_spg_choose(2281,2281):3796
    inet_spg_picksplit(2281,2281):3797 inet_spg_inner_consistent(2281,2281):3798
    inet_spg_leaf_consistent(2281,2281):3799 jsonb_send(3802):3803 jsonb_out(3802):3804
    jsonb_recv(2281):3805 jsonb_in(2275):3806 money(23):3811 money(20):3812
    array_typanalyze(2281):3816 numeric(790):3823 money(1700):3824 anyrange_in(2275,26,23):3832
    anyrange_out(3831):3833 range_in(2275,26,23):3834 range_out(3831):3835
    range_recv(2281,26,23):3836 range_send(3831):3837 int4range(23,23):3840 int4range(23,23,25):3841
    numrange(1700,1700):3844 numrange(1700,1700,25):3845 make_date(23,23,23):3846
    make_time(23,23,701):3847 lower(3831):3848 upper(3831):3849 isempty(3831):3850
    lower_inc(3831):3851 upper_inc(3831):3852 lower_inf(3831):3853 upper_inf(3831):3854
    range_eq(3831,3831):3855 range_ne(3831,3831):3856 range_overlaps(3831,3831):3857
    range_contains_elem(3831,2283):3858 range_contains(3831,3831):3859
    elem_contained_by_range(2283,3831):3860 range_contained_by(3831,3831):3861
    range_adjacent(3831,3831):3862 range_before(3831,3831):3863 range_after(3831,3831):3864
    range_overleft(3831,3831):3865 range_overright(3831,3831):3866 range_union(3831,3831):3867
    range_intersect(3831,3831):3868 range_minus(3831,3831):3869 range_cmp(3831,3831):3870
    range_lt(3831,3831):3871 range_le(3831,3831):3872 range_ge(3831,3831):3873
    range_gt(3831,3831):3874 range_gist_consistent(2281,3831,21,26,2281):3875
    range_gist_union(2281,2281):3876 range_gist_penalty(2281,2281,2281):3879
    range_gist_picksplit(2281,2281):3880 range_gist_same(3831,3831,2281):3881 hash_range(3831):3902
    int4range_canonical(3904):3914 daterange_canonical(3912):3915 range_typanalyze(2281):3916
    int4range_subdiff(23,23):3922 int8range_subdiff(20,20):3923 numrange_subdiff(1700,1700):3924
    daterange_subdiff(1082,1082):3925 int8range_canonical(3926):3928 tsrange_subdiff(1114,1114):3929
    tstzrange_subdiff(1184,1184):3930 jsonb_object_keys(3802):3931 jsonb_each_text(3802):3932
    tsrange(1114,1114):3933 tsrange(1114,1114,25):3934 tstzrange(1184,1184):3937
    tstzrange(1184,1184,25):3938 jsonb_extract_path_text(3802,1009):3940 daterange(1082,1082):3941
    daterange(1082,1082,25):3942 int8range(20,20):3945 int8range(20,20,25):3946
    json_object_field(114,25):3947 json_object_field_text(114,25):3948
    json_array_element(114,23):3949 json_array_element_text(114,23):3950
    json_extract_path(114,1009):3951 json_extract_path_text(114,1009):3953
    json_array_elements(114):3955 json_array_length(114):3956 json_object_keys(114):3957
    json_each(114):3958 json_each_text(114):3959 json_typeof(114):3968
    json_array_elements_text(114):3969 percentile_disc(701,2283):3972 percentile_cont(701,701):3974
    percentile_cont(701,1186):3976 percentile_disc(1022,2283):3978 percentile_cont(1022,701):3980
    percentile_cont(1022,1186):3982 mode(2283):3984 gist_box_distance(2281,603,21,26,2281):3998
    jsonpath_in(2275):4001 jsonpath_recv(2281):4002 jsonpath_out(4072):4003 jsonpath_send(4072):4004
    jsonb_path_exists(3802,4072,3802,16):4005 jsonb_path_query(3802,4072,3802,16):4006
    jsonb_path_query_array(3802,4072,3802,16):4007 jsonb_path_query_first(3802,4072,3802,16):4008
    jsonb_path_match(3802,4072,3802,16):4009 jsonb_path_exists_opr(3802,4072):4010
    jsonb_path_match_opr(3802,4072):4011 spg_quad_config(2281,2281):4018
    spg_quad_choose(2281,2281):4019 spg_quad_picksplit(2281,2281):4020
    spg_quad_inner_consistent(2281,2281):4021 spg_quad_leaf_consistent(2281,2281):4022
    spg_kd_config(2281,2281):4023 spg_kd_choose(2281,2281):4024 spg_kd_picksplit(2281,2281):4025
    spg_kd_inner_consistent(2281,2281):4026 spg_text_config(2281,2281):4027
    spg_text_choose(2281,2281):4028 spg_text_picksplit(2281,2281):4029
    spg_text_inner_consistent(2281,2281):4030 spg_text_leaf_consistent(2281,2281):4031
    jsonb_ne(3802,3802):4038 jsonb_lt(3802,3802):4039 jsonb_gt(3802,3802):4040
    jsonb_le(3802,3802):4041 jsonb_ge(3802,3802):4042 jsonb_eq(3802,3802):4043
    jsonb_cmp(3802,3802):4044 jsonb_hash(3802):4045 jsonb_contains(3802,3802):4046
    jsonb_exists(3802,25):4047 jsonb_exists_any(3802,1009):4048 jsonb_exists_all(3802,1009):4049
    jsonb_contained(3802,3802):4050 array_agg(2277):4053 range_merge(3831,3831):4057
    inet_merge(869,869):4063 bound_box(603,603):4067 inet_same_family(869,869):4071
    regnamespacein(2275):4084 regnamespaceout(4089):4085 regnamespacerecv(2281):4087
    regnamespacesend(4089):4088 box(600):4091 anycompatiblemultirange_in(2275,26,23):4226
    anycompatiblemultirange_out(4538):4227 range_merge(4537):4228 anymultirange_in(2275,26,23):4229
    anymultirange_out(4537):4230 multirange_in(2275,26,23):4231 multirange_out(4537):4232
    multirange_recv(2281,26,23):4233 multirange_send(4537):4234 lower(4537):4235 upper(4537):4236
    isempty(4537):4237 lower_inc(4537):4238 upper_inc(4537):4239 lower_inf(4537):4240
    upper_inf(4537):4241 multirange_typanalyze(2281):4242 multirange_eq(4537,4537):4244
    multirange_ne(4537,4537):4245 range_overlaps_multirange(3831,4537):4246
    multirange_overlaps_range(4537,3831):4247 multirange_overlaps_multirange(4537,4537):4248
    multirange_contains_elem(4537,2283):4249 multirange_contains_range(4537,3831):4250
    multirange_contains_multirange(4537,4537):4251 elem_contained_by_multirange(2283,4537):4252
    range_contained_by_multirange(3831,4537):4253 multirange_contained_by_multirange(4537,4537):4254
    range_adjacent_multirange(3831,4537):4255 multirange_adjacent_multirange(4537,4537):4256
    multirange_adjacent_range(4537,3831):4257 range_before_multirange(3831,4537):4258
    multirange_before_range(4537,3831):4259 multirange_before_multirange(4537,4537):4260
    range_after_multirange(3831,4537):4261 multirange_after_range(4537,3831):4262
    multirange_after_multirange(4537,4537):4263 range_overleft_multirange(3831,4537):4264
    multirange_overleft_range(4537,3831):4265 multirange_overleft_multirange(4537,4537):4266
    range_overright_multirange(3831,4537):4267 multirange_overright_range(4537,3831):4268
    multirange_overright_multirange(4537,4537):4269 multirange_union(4537,4537):4270
    multirange_minus(4537,4537):4271 multirange_intersect(4537,4537):4272
    multirange_cmp(4537,4537):4273 multirange_lt(4537,4537):4274 multirange_le(4537,4537):4275
    multirange_ge(4537,4537):4276 multirange_gt(4537,4537):4277 hash_multirange(4537):4278
    hash_multirange_extended(4537,20):4279 int4multirange():4280 int4multirange(3904):4281
    int4multirange(3905):4282 nummultirange():4283 nummultirange(3906):4284 nummultirange(3907):4285
    tsmultirange():4286 tsmultirange(3908):4287 tsmultirange(3909):4288 tstzmultirange():4289
    tstzmultirange(3910):4290 tstzmultirange(3911):4291 datemultirange():4292
    datemultirange(3912):4293 datemultirange(3913):4294 int8multirange():4295
    int8multirange(3926):4296 int8multirange(3927):4297 multirange(3831):4298 range_agg(3831):4301
    range_intersect_agg(4537):4389 range_intersect_agg(3831):4450
    range_contains_multirange(3831,4537):4541 multirange_contained_by_range(4537,3831):4542
    spg_bbox_quad_config(2281,2281):5010 spg_poly_quad_compress(604):5011
    spg_box_quad_config(2281,2281):5012 spg_box_quad_choose(2281,2281):5013
    spg_box_quad_picksplit(2281,2281):5014 spg_box_quad_inner_consistent(2281,2281):5015
    spg_box_quad_leaf_consistent(2281,2281):5016 min_scale(1700):5042 trim_scale(1700):5043
    gcd(23,23):5044 gcd(20,20):5045 lcm(23,23):5046 lcm(20,20):5047 gcd(1700,1700):5048
    lcm(1700,1700):5049 jsonb_set_lax(3802,1009,3802,16,25):5054 anycompatible_in(2275):5086
    anycompatible_out(5077):5087 anycompatiblearray_in(2275):5088 anycompatiblearray_out(5078):5089
    anycompatiblearray_recv(2281):5090 anycompatiblearray_send(5078):5091
    anycompatiblenonarray_in(2275):5092 anycompatiblenonarray_out(5079):5093
    anycompatiblerange_in(2275,26,23):5094 anycompatiblerange_out(5080):5095
    multirange_gist_consistent(2281,4537,21,26,2281):6154 multirange_gist_compress(2281):6156
    string_to_table(25,25):6160 string_to_table(25,25,25):6161 bit_xor(21):6164 bit_xor(23):6165
    bit_xor(20):6166 date_bin(1186,1114,1114):6177 date_bin(1186,1184,1184):6178
    array_subscript_handler(2281):6179 ltrim(17,17):6195 rtrim(17,17):6196 extract(25,1082):6199
    extract(25,1083):6200 extract(25,1114):6202 extract(25,1184):6203 extract(25,1186):6204
    pg_input_is_valid(25,25):6210 pg_input_error_info(25,25):6211 date_add(1184,1186):6221
    date_add(1184,1186,25):6222 date_subtract(1184,1186):6223 range_agg(4537):6227
    regexp_replace(25,25,25,23,23,25):6251 regexp_replace(25,25,25,23,23):6252
    regexp_replace(25,25,25,23):6253 regexp_count(25,25):6254 regexp_count(25,25,23):6255
    regexp_count(25,25,23,25):6256 regexp_like(25,25):6263 regexp_like(25,25,25):6264
    regexp_substr(25,25):6265 regexp_substr(25,25,23):6266 regexp_substr(25,25,23,23):6267
    regexp_substr(25,25,23,23,25):6268 regexp_substr(25,25,23,23,25,23):6269
    date_subtract(1184,1186,25):6273 generate_series(1184,1184,1186,25):6274
    json_agg_strict(2283):6276 json_object_agg_strict(2276,2276):6280
    json_object_agg_unique(2276,2276):6281 json_object_agg_unique_strict(2276,2276):6282
    jsonb_agg_strict(2283):6284 jsonb_object_agg_strict(2276,2276):6288
    jsonb_object_agg_unique(2276,2276):6289 jsonb_object_agg_unique_strict(2276,2276):6290
    any_value(2283):6291 to_bin(23):6330 to_bin(20):6331 to_oct(23):6332 to_oct(20):6333
    timezone(1184):6334 timezone(1114):6335 jsonb_populate_record_valid(2283,3802):6338
    random(23,23):6339 random(20,20):6340 random(1700,1700):6341 bytea(21):6367 bytea(23):6368
    bytea(20):6369 int2(17):6370 int4(17):6371 int8(17):6372 array_reverse(2277):6381
    reverse(17):6382 hashbytea(17):6413 hashdate(1082):6415 hashbool(16):6417 hashxid(28):6419
    timestamptz_hash(1184):6425
  `,
};
