// Written by scripts/postgres-names.js, which asks PostgreSQL.

/** The names of what PostgreSQL has and Coppice lacks. */
export const POSTGRES_NAMES = {
  type: `
    aclitem bit cid cidr gtsvector inet jsonb jsonpath macaddr macaddr8 pg_dependencies pg_lsn
    pg_mcv_list pg_ndistinct pg_node_tree pg_snapshot refcursor regcollation regconfig regdictionary
    regoper regrole tid timetz tsquery tsvector txid_snapshot xid8 xml
  `,
  function: `
    abbrev aclcontains acldefault aclexplode aclinsert aclremove acosd amvalidate array_larger
    array_sample array_shuffle array_smaller array_sort array_to_tsvector asind atan2d atand bit
    bit_count bool bpchar bpchar_larger bpchar_smaller brin_desummarize_range
    brin_summarize_new_values brin_summarize_range broadcast btequalimage btvarstrequalimage bytea
    bytea_larger bytea_smaller casefold cash_words cashlarger cashsmaller char cidr convert corr
    cosd cotd covar_pop covar_samp crc32 crc32c cume_dist current_database current_query
    current_schemas current_user currtid2 cursor_to_xml cursor_to_xmlschema database_to_xml
    database_to_xml_and_xmlschema database_to_xmlschema date date_add date_larger date_smaller
    date_subtract dense_rank dexp dlog1 dlog10 dround dtrunc erf erfc family first_value float4
    float4larger float4smaller float8 float8larger float8smaller fmgr_c_validator
    fmgr_internal_validator fmgr_sql_validator gamma get_bit get_current_ts_config
    getdatabaseencoding getpgusername gin_clean_pending_list gin_cmp_tslexeme gin_compare_jsonb
    gist_translate_cmptype_common has_any_column_privilege has_column_privilege
    has_database_privilege has_foreign_data_wrapper_privilege has_function_privilege
    has_language_privilege has_largeobject_privilege has_parameter_privilege has_schema_privilege
    has_sequence_privilege has_server_privilege has_table_privilege has_tablespace_privilege
    has_type_privilege host hostmask icu_unicode_version in_range inet_client_addr inet_client_port
    inet_merge inet_same_family inet_server_addr inet_server_port int2 int2larger int2smaller int4
    int4inc int4larger int4smaller int8 int8dec int8dec_any int8inc int8inc_any int8larger
    int8smaller interval interval_larger interval_smaller is_normalized json_agg_strict json_each
    json_each_text json_object json_object_agg_strict json_object_agg_unique
    json_object_agg_unique_strict json_populate_record json_populate_recordset json_strip_nulls
    json_to_record json_to_recordset json_to_tsvector jsonb_agg jsonb_agg_strict
    jsonb_array_elements jsonb_array_elements_text jsonb_array_length jsonb_build_array
    jsonb_build_object jsonb_each jsonb_each_text jsonb_extract_path jsonb_extract_path_text
    jsonb_insert jsonb_object jsonb_object_agg jsonb_object_agg_strict jsonb_object_agg_unique
    jsonb_object_agg_unique_strict jsonb_object_keys jsonb_path_exists jsonb_path_exists_tz
    jsonb_path_match jsonb_path_match_tz jsonb_path_query jsonb_path_query_array
    jsonb_path_query_array_tz jsonb_path_query_first jsonb_path_query_first_tz jsonb_path_query_tz
    jsonb_populate_record jsonb_populate_record_valid jsonb_populate_recordset jsonb_pretty
    jsonb_set jsonb_set_lax jsonb_strip_nulls jsonb_to_record jsonb_to_recordset jsonb_to_tsvector
    jsonb_typeof lag last_value lastval lead lgamma like lo_close lo_creat lo_create lo_export
    lo_from_bytea lo_get lo_import lo_lseek lo_lseek64 lo_open lo_put lo_tell lo_tell64 lo_truncate
    lo_truncate64 lo_unlink loread lowrite macaddr macaddr8 macaddr8_set7bit makeaclitem masklen
    money multirange_intersect_agg_transfn mxid_age name nameconcatoid netmask network
    network_larger network_smaller normalize notlike nth_value ntile numeric numeric_div_trunc
    numeric_exp numeric_inc numeric_larger numeric_ln numeric_log numeric_smaller numeric_sqrt
    numnode oid oidlarger oidsmaller parse_ident percent_rank pg_advisory_lock
    pg_advisory_lock_shared pg_advisory_unlock pg_advisory_unlock_all pg_advisory_unlock_shared
    pg_advisory_xact_lock pg_advisory_xact_lock_shared pg_available_extension_versions
    pg_available_extensions pg_available_wal_summaries pg_backend_pid pg_backup_start pg_backup_stop
    pg_basetype pg_blocking_pids pg_cancel_backend pg_char_to_encoding pg_clear_attribute_stats
    pg_clear_relation_stats pg_client_encoding pg_collation_actual_version pg_collation_for
    pg_collation_is_visible pg_column_compression pg_column_is_updatable pg_column_size
    pg_column_toast_chunk_id pg_conf_load_time pg_config pg_control_checkpoint pg_control_init
    pg_control_recovery pg_control_system pg_conversion_is_visible pg_copy_logical_replication_slot
    pg_copy_physical_replication_slot pg_create_logical_replication_slot
    pg_create_physical_replication_slot pg_create_restore_point pg_current_logfile
    pg_current_snapshot pg_current_wal_flush_lsn pg_current_wal_insert_lsn pg_current_wal_lsn
    pg_current_xact_id pg_current_xact_id_if_assigned pg_cursor pg_database_collation_actual_version
    pg_database_size pg_describe_object pg_drop_replication_slot pg_encoding_max_length
    pg_encoding_to_char pg_event_trigger_ddl_commands pg_event_trigger_dropped_objects
    pg_event_trigger_table_rewrite_oid pg_event_trigger_table_rewrite_reason pg_export_snapshot
    pg_extension_config_dump pg_extension_update_paths pg_filenode_relation pg_get_acl pg_get_aios
    pg_get_backend_memory_contexts pg_get_catalog_foreign_keys pg_get_expr
    pg_get_function_arg_default pg_get_function_arguments pg_get_function_identity_arguments
    pg_get_function_result pg_get_function_sqlbody pg_get_functiondef pg_get_keywords
    pg_get_loaded_modules pg_get_multixact_members pg_get_object_address
    pg_get_partition_constraintdef pg_get_partkeydef pg_get_publication_tables
    pg_get_replica_identity_index pg_get_replication_slots pg_get_ruledef pg_get_sequence_data
    pg_get_shmem_allocations pg_get_shmem_allocations_numa pg_get_statisticsobjdef
    pg_get_statisticsobjdef_columns pg_get_statisticsobjdef_expressions pg_get_triggerdef
    pg_get_userbyid pg_get_viewdef pg_get_wait_events pg_get_wal_replay_pause_state
    pg_get_wal_resource_managers pg_get_wal_summarizer_state pg_has_role pg_hba_file_rules
    pg_ident_file_mappings pg_identify_object pg_identify_object_as_address
    pg_import_system_collations pg_index_column_has_property pg_index_has_property
    pg_indexam_has_property pg_indexam_progress_phasename pg_is_in_recovery pg_is_other_temp_schema
    pg_is_wal_replay_paused pg_isolation_test_session_is_blocked pg_jit_available
    pg_last_committed_xact pg_last_wal_receive_lsn pg_last_wal_replay_lsn
    pg_last_xact_replay_timestamp pg_listening_channels pg_lock_status
    pg_log_backend_memory_contexts pg_log_standby_snapshot pg_logical_emit_message
    pg_logical_slot_get_binary_changes pg_logical_slot_get_changes
    pg_logical_slot_peek_binary_changes pg_logical_slot_peek_changes pg_ls_archive_statusdir
    pg_ls_dir pg_ls_logdir pg_ls_logicalmapdir pg_ls_logicalsnapdir pg_ls_replslotdir
    pg_ls_summariesdir pg_ls_tmpdir pg_ls_waldir pg_lsn pg_lsn_larger pg_lsn_smaller
    pg_mcv_list_items pg_my_temp_schema pg_nextoid pg_notification_queue_usage pg_notify
    pg_numa_available pg_opclass_is_visible pg_operator_is_visible pg_opfamily_is_visible
    pg_partition_ancestors pg_partition_root pg_partition_tree pg_postmaster_start_time
    pg_prepared_statement pg_prepared_xact pg_promote pg_read_binary_file pg_read_file
    pg_relation_filenode pg_relation_filepath pg_relation_is_publishable pg_relation_is_updatable
    pg_reload_conf pg_replication_origin_advance pg_replication_origin_create
    pg_replication_origin_drop pg_replication_origin_oid pg_replication_origin_progress
    pg_replication_origin_session_is_setup pg_replication_origin_session_progress
    pg_replication_origin_session_reset pg_replication_origin_session_setup
    pg_replication_origin_xact_reset pg_replication_origin_xact_setup pg_replication_slot_advance
    pg_restore_attribute_stats pg_restore_relation_stats pg_rotate_logfile
    pg_safe_snapshot_blocking_pids pg_sequence_last_value pg_sequence_parameters
    pg_settings_get_flags pg_show_all_file_settings pg_show_all_settings
    pg_show_replication_origin_status pg_size_bytes pg_sleep pg_sleep_for pg_sleep_until
    pg_snapshot_xip pg_snapshot_xmax pg_snapshot_xmin pg_split_walfile_name
    pg_statistics_obj_is_visible pg_stop_making_pinned_objects pg_switch_wal
    pg_sync_replication_slots pg_tablespace_databases pg_tablespace_location pg_tablespace_size
    pg_terminate_backend pg_timezone_abbrevs_abbrevs pg_timezone_abbrevs_zone pg_timezone_names
    pg_trigger_depth pg_try_advisory_lock pg_try_advisory_lock_shared pg_try_advisory_xact_lock
    pg_try_advisory_xact_lock_shared pg_ts_config_is_visible pg_ts_dict_is_visible
    pg_ts_parser_is_visible pg_ts_template_is_visible pg_visible_in_snapshot pg_wal_lsn_diff
    pg_wal_replay_pause pg_wal_replay_resume pg_wal_summary_contents pg_walfile_name
    pg_walfile_name_offset pg_xact_commit_timestamp pg_xact_commit_timestamp_origin pg_xact_status
    phraseto_tsquery plainto_tsquery postgresql_fdw_validator query_to_xml
    query_to_xml_and_xmlschema query_to_xmlschema querytree random_normal
    range_intersect_agg_transfn rank record_larger record_smaller regclass regexp_instr regr_avgx
    regr_avgy regr_count regr_intercept regr_r2 regr_slope regr_sxx regr_sxy regr_syy row_number
    row_security_active schema_to_xml schema_to_xml_and_xmlschema schema_to_xmlschema session_user
    set_bit set_byte set_masklen setseed setweight sha224 sha256 sha384 sha512 shobj_description
    similar_escape sind spg_poly_quad_compress strip suppress_redundant_updates_trigger system_user
    table_to_xml table_to_xml_and_xmlschema table_to_xmlschema tand text text_larger text_smaller
    textlen tidlarger tidsmaller time time_larger time_smaller timeofday timestamp timestamp_larger
    timestamp_smaller timestamptz timestamptz_larger timestamptz_smaller timetz timetz_larger
    timetz_smaller to_ascii to_jsonb to_number to_regcollation to_regnamespace to_regoper
    to_regoperator to_regprocedure to_regrole to_regtypemod to_tsquery to_tsvector trim_array
    ts_debug ts_delete ts_filter ts_headline ts_lexize ts_parse ts_rank ts_rank_cd ts_rewrite
    ts_stat ts_token_type tsquery_phrase tsvector_to_array tsvector_update_trigger
    tsvector_update_trigger_column txid_current txid_current_if_assigned txid_current_snapshot
    txid_snapshot_xip txid_snapshot_xmax txid_snapshot_xmin txid_status txid_visible_in_snapshot
    unicode_assigned unicode_version unique_key_recheck unistr uuid_extract_timestamp
    uuid_extract_version uuidv4 uuidv7 varbit varchar websearch_to_tsquery xid xid8_larger
    xid8_smaller xml xml_is_well_formed xml_is_well_formed_content xml_is_well_formed_document
    xmlagg xmlcomment xmlexists xmltext xmlvalidate xpath xpath_exists
  `,
  relation: `
    pg_aggregate pg_aios pg_attrdef pg_auth_members pg_authid pg_available_extension_versions
    pg_available_extensions pg_backend_memory_contexts pg_config pg_conversion pg_cursors
    pg_database pg_db_role_setting pg_default_acl pg_event_trigger pg_extension pg_file_settings
    pg_foreign_data_wrapper pg_foreign_server pg_foreign_table pg_group pg_hba_file_rules
    pg_ident_file_mappings pg_inherits pg_init_privs pg_largeobject pg_largeobject_metadata pg_locks
    pg_matviews pg_parameter_acl pg_partitioned_table pg_policies pg_policy pg_prepared_statements
    pg_prepared_xacts pg_publication pg_publication_namespace pg_publication_rel
    pg_publication_tables pg_replication_origin pg_replication_origin_status pg_replication_slots
    pg_rewrite pg_roles pg_rules pg_seclabel pg_seclabels pg_sequence pg_sequences pg_settings
    pg_shadow pg_shdepend pg_shdescription pg_shmem_allocations pg_shmem_allocations_numa
    pg_shseclabel pg_stat_activity pg_stat_all_indexes pg_stat_all_tables pg_stat_archiver
    pg_stat_bgwriter pg_stat_checkpointer pg_stat_database pg_stat_database_conflicts pg_stat_gssapi
    pg_stat_io pg_stat_progress_analyze pg_stat_progress_basebackup pg_stat_progress_cluster
    pg_stat_progress_copy pg_stat_progress_create_index pg_stat_progress_vacuum
    pg_stat_recovery_prefetch pg_stat_replication pg_stat_replication_slots pg_stat_slru pg_stat_ssl
    pg_stat_subscription pg_stat_subscription_stats pg_stat_sys_indexes pg_stat_sys_tables
    pg_stat_user_functions pg_stat_user_indexes pg_stat_user_tables pg_stat_wal pg_stat_wal_receiver
    pg_stat_xact_all_tables pg_stat_xact_sys_tables pg_stat_xact_user_functions
    pg_stat_xact_user_tables pg_statio_all_indexes pg_statio_all_sequences pg_statio_all_tables
    pg_statio_sys_indexes pg_statio_sys_sequences pg_statio_sys_tables pg_statio_user_indexes
    pg_statio_user_sequences pg_statio_user_tables pg_statistic pg_statistic_ext
    pg_statistic_ext_data pg_stats pg_stats_ext pg_stats_ext_exprs pg_subscription
    pg_subscription_rel pg_tablespace pg_timezone_abbrevs pg_timezone_names pg_transform pg_trigger
    pg_ts_config pg_ts_config_map pg_ts_dict pg_ts_parser pg_ts_template pg_user pg_user_mapping
    pg_user_mappings pg_views pg_wait_events
  `,
  parameter: `
    allow_alter_system allow_in_place_tablespaces allow_system_table_mods application_name
    archive_cleanup_command archive_command archive_library archive_mode archive_timeout array_nulls
    authentication_timeout autovacuum autovacuum_analyze_scale_factor autovacuum_analyze_threshold
    autovacuum_freeze_max_age autovacuum_max_workers autovacuum_multixact_freeze_max_age
    autovacuum_naptime autovacuum_vacuum_cost_delay autovacuum_vacuum_cost_limit
    autovacuum_vacuum_insert_scale_factor autovacuum_vacuum_insert_threshold
    autovacuum_vacuum_max_threshold autovacuum_vacuum_scale_factor autovacuum_vacuum_threshold
    autovacuum_work_mem autovacuum_worker_slots backend_flush_after backslash_quote
    backtrace_functions bgwriter_delay bgwriter_flush_after bgwriter_lru_maxpages
    bgwriter_lru_multiplier block_size bonjour bonjour_name bytea_output check_function_bodies
    checkpoint_completion_target checkpoint_flush_after checkpoint_timeout checkpoint_warning
    client_connection_check_interval client_encoding client_min_messages cluster_name commit_delay
    commit_siblings commit_timestamp_buffers composite_type_mismatch compute_query_id config_file
    constraint_exclusion cpu_index_tuple_cost cpu_operator_cost cpu_tuple_cost createrole_self_grant
    cursor_tuple_fraction data_checksums data_directory data_directory_mode data_sync_retry
    datestyle deadlock_timeout debug_assertions debug_discard_caches debug_io_direct
    debug_logical_replication_streaming debug_parallel_query debug_pretty_print debug_print_parse
    debug_print_plan debug_print_rewritten default_statistics_target default_table_access_method
    default_tablespace default_text_search_config default_toast_compression
    default_transaction_deferrable
    dynamic_library_path dynamic_shared_memory_type effective_cache_size effective_io_concurrency
    enable_async_append enable_bitmapscan enable_distinct_reordering enable_gathermerge
    enable_group_by_reordering enable_hashagg enable_hashjoin enable_incremental_sort
    enable_indexonlyscan enable_indexscan enable_material enable_memoize enable_mergejoin
    enable_nestloop enable_parallel_append enable_parallel_hash enable_partition_pruning
    enable_partitionwise_aggregate enable_partitionwise_join enable_presorted_aggregate
    enable_self_join_elimination enable_seqscan enable_sort enable_tidscan escape_string_warning
    event_source event_triggers exit_on_error extension_control_path external_pid_file
    extra_float_digits file_copy_method file_extend_method from_collapse_limit fsync
    full_page_writes geqo geqo_effort geqo_generations geqo_pool_size geqo_seed geqo_selection_bias
    geqo_threshold gin_fuzzy_search_limit gin_pending_list_limit gss_accept_delegation
    hash_mem_multiplier hba_file hot_standby hot_standby_feedback huge_page_size huge_pages
    huge_pages_status icu_validation_level ident_file idle_in_transaction_session_timeout
    idle_replication_slot_timeout idle_session_timeout ignore_checksum_failure ignore_invalid_pages
    ignore_system_indexes in_hot_standby integer_datetimes intervalstyle io_combine_limit
    io_max_combine_limit io_max_concurrency io_method io_workers jit jit_above_cost
    jit_debugging_support jit_dump_bitcode jit_expressions jit_inline_above_cost
    jit_optimize_above_cost jit_profiling_support jit_provider jit_tuple_deforming
    join_collapse_limit krb_caseins_users krb_server_keyfile lc_messages lc_monetary lc_numeric
    lc_time listen_addresses lo_compat_privileges local_preload_libraries lock_timeout
    log_autovacuum_min_duration log_checkpoints log_connections log_destination log_directory
    log_disconnections log_duration log_error_verbosity log_executor_stats log_file_mode
    log_filename log_hostname log_line_prefix log_lock_failures log_lock_waits
    log_min_duration_sample log_min_duration_statement log_min_error_statement log_min_messages
    log_parameter_max_length log_parameter_max_length_on_error log_parser_stats log_planner_stats
    log_recovery_conflict_waits log_replication_commands log_rotation_age log_rotation_size
    log_startup_progress_interval log_statement log_statement_sample_rate log_statement_stats
    log_temp_files log_timezone log_transaction_sample_rate log_truncate_on_rotation
    logging_collector logical_decoding_work_mem maintenance_io_concurrency maintenance_work_mem
    max_active_replication_origins max_connections max_files_per_process max_function_args
    max_identifier_length max_index_keys max_locks_per_transaction max_logical_replication_workers
    max_notify_queue_pages max_parallel_apply_workers_per_subscription
    max_parallel_maintenance_workers max_parallel_workers max_parallel_workers_per_gather
    max_pred_locks_per_page max_pred_locks_per_relation max_pred_locks_per_transaction
    max_prepared_transactions max_replication_slots max_slot_wal_keep_size max_stack_depth
    max_standby_archive_delay max_standby_streaming_delay max_sync_workers_per_subscription
    max_wal_senders max_wal_size max_worker_processes md5_password_warnings
    min_dynamic_shared_memory min_parallel_index_scan_size min_parallel_table_scan_size min_wal_size
    multixact_member_buffers multixact_offset_buffers notify_buffers num_os_semaphores
    oauth_validator_libraries output_plugin_libraries parallel_leader_participation
    parallel_setup_cost parallel_tuple_cost password_encryption plan_cache_mode port post_auth_delay
    pre_auth_delay primary_conninfo primary_slot_name quote_all_identifiers random_page_cost
    recovery_end_command recovery_init_sync_method recovery_min_apply_delay recovery_prefetch
    recovery_target recovery_target_action recovery_target_inclusive recovery_target_lsn
    recovery_target_name recovery_target_time recovery_target_timeline recovery_target_xid
    recursive_worktable_factor remove_temp_files_after_crash reserved_connections
    restart_after_crash restore_command restrict_nonsystem_relation_kind row_security
    scram_iterations search_path segment_size send_abort_for_crash send_abort_for_kill seq_page_cost
    serializable_buffers server_encoding server_version server_version_num session_preload_libraries
    session_replication_role shared_buffers shared_memory_size shared_memory_size_in_huge_pages
    shared_memory_type shared_preload_libraries ssl ssl_ca_file ssl_cert_file ssl_ciphers
    ssl_crl_dir ssl_crl_file ssl_dh_params_file ssl_groups ssl_key_file ssl_library
    ssl_max_protocol_version ssl_min_protocol_version ssl_passphrase_command
    ssl_passphrase_command_supports_reload ssl_prefer_server_ciphers ssl_tls13_ciphers
    standard_conforming_strings statement_timeout stats_fetch_consistency subtransaction_buffers
    summarize_wal superuser_reserved_connections sync_replication_slots synchronize_seqscans
    synchronized_standby_slots synchronous_commit synchronous_standby_names syslog_facility
    syslog_ident syslog_sequence_numbers syslog_split_messages tcp_keepalives_count
    tcp_keepalives_idle tcp_keepalives_interval tcp_user_timeout temp_buffers temp_file_limit
    temp_tablespaces timezone timezone_abbreviations trace_connection_negotiation trace_notify
    trace_sort track_activities track_activity_query_size track_commit_timestamp
    track_cost_delay_timing track_counts track_functions track_io_timing track_wal_io_timing
    transaction_buffers transaction_deferrable transaction_isolation
    transaction_timeout transform_null_equals unix_socket_directories unix_socket_group
    unix_socket_permissions update_process_title vacuum_buffer_usage_limit vacuum_cost_delay
    vacuum_cost_limit vacuum_cost_page_dirty vacuum_cost_page_hit vacuum_cost_page_miss
    vacuum_failsafe_age vacuum_freeze_min_age vacuum_freeze_table_age
    vacuum_max_eager_freeze_failure_rate vacuum_multixact_failsafe_age
    vacuum_multixact_freeze_min_age vacuum_multixact_freeze_table_age vacuum_truncate wal_block_size
    wal_buffers wal_compression wal_consistency_checking wal_decode_buffer_size wal_init_zero
    wal_keep_size wal_level wal_log_hints wal_receiver_create_temp_slot wal_receiver_status_interval
    wal_receiver_timeout wal_recycle wal_retrieve_retry_interval wal_segment_size wal_sender_timeout
    wal_skip_threshold wal_summary_keep_time wal_sync_method wal_writer_delay wal_writer_flush_after
    work_mem xmlbinary xmloption zero_damaged_pages
  `,
  'access method': `
    brin gin hash
  `,
};
