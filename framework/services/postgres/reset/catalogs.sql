-- Reads the schema. A stamp for each catalog, made of its rows' transaction ids, is quick to compare. Only where a
-- stamp differs are the rows described, because TRUNCATE, a temporary table and the reset itself change it too.

-- `object` is what a row belongs to, as the arguments of pg_identify_object, and `relation` the table that this is a
-- part of. `users` picks the rows that are not built in. A catalog that this server lacks is left out.
create unlogged table :S.catalogs as
  with indexed (text) as (select 'coalesce((select indrelid from pg_index where indexrelid = %1$s), %1$s)')
  select row_number() over () as place, name, coalesce(object, format('%L::regclass, c.oid, 0', name)) as object,
    coalesce(users, 'oid >= 16384') as users, coalesce(relation, '0::oid') as relation
  from indexed, lateral (values
    ('pg_class', null, null, format($$case when relkind::text in ('r', 'p', 'S', 'i', 'I') then %s end$$, format(indexed.text, 'c.oid'))),
    ('pg_attribute', $$'pg_class'::regclass, attrelid, attnum$$, 'attrelid >= 16384 and attnum > 0 and not attisdropped',
      format(indexed.text, 'attrelid')),
    ('pg_attrdef', null, null, 'adrelid'),
    ('pg_constraint', null, null, 'conrelid'),
    ('pg_index', $$'pg_class'::regclass, indexrelid, 0$$, 'indexrelid >= 16384', 'indrelid'),
    ('pg_trigger', null, null, 'coalesce((select conrelid from pg_constraint where oid = tgconstraint), tgrelid)'),
    ('pg_sequence', $$'pg_class'::regclass, seqrelid, 0$$, 'seqrelid >= 16384', 'seqrelid'),
    ('pg_inherits', $$'pg_class'::regclass, inhrelid, 0$$, 'inhrelid >= 16384', format(indexed.text, 'inhrelid')),
    ('pg_foreign_table', $$'pg_class'::regclass, ftrelid, 0$$, 'ftrelid >= 16384', null),
    ('pg_type', null, 'oid >= 16384 and typrelid = 0 and typarray <> 0', null),
    ('pg_enum', $$'pg_type'::regclass, enumtypid, 0$$, 'enumtypid >= 16384', null),
    ('pg_ts_config_map', $$'pg_ts_config'::regclass, mapcfg, 0$$, 'mapcfg >= 16384', null),
    ('pg_namespace', null, 'true', null),
    ('pg_description', 'classoid, objoid, objsubid', 'objoid >= 16384', null)
    union all select 'pg_' || name, null, null, null from unnest('{proc, rewrite, policy, extension, default_acl,
      event_trigger, publication, publication_rel, publication_namespace, statistic_ext, collation, cast, operator, opclass,
      conversion, language, ts_config, ts_dict, foreign_server, foreign_data_wrapper}'::text[]) name
  ) listed (name, object, users, relation)
  where to_regclass('pg_catalog.' || name) is not null;

-- What no catalog above shows. Most belongs to the database and is not in it, so each copy has it under another oid.
create view :S.properties as
  select concat_ws(' ', datdba, datconnlimit, shobj_description(d.oid, 'pg_database'),
    array(select a::text from aclexplode(coalesce(datacl, acldefault('d', datdba))) a order by 1),
    array(select setrole || setting from pg_db_role_setting, unnest(setconfig) setting where setdatabase = d.oid order by 1),
    array(select mapping::text from pg_user_mappings mapping order by 1)) as properties
  from pg_database d where datname = current_database();

-- A stamp for each catalog, by its place, and then one for the properties.
select :S.define('stamps() returns int[]', format('return array[%s, hashtext((table :S.properties))];',
    string_agg(format('(select hash_array(array_agg(xmin)) from %s where %s)', name, users), ', ' order by place)),
  'set enable_seqscan = off set jit = off') from :S.catalogs;

-- A hash for each object in a catalog, without the columns that change with the data or with other objects.
select :S.define('describe(text) returns table (key text, hash text, relation oid, is_by_fixture boolean)',
  format($body$case $1 %s else return query
    select 'the settings or rights of the database', properties, 0::oid, false from :S.properties; end case;$body$,
  string_agg(format($case$when %1$L then return query
    select o.type || ' ' || o.identity, sum(hashtextextended((to_jsonb(c) - '{xmin, oid, indexrelid, relfilenode, relpages,
        reltuples, relallvisible, relallfrozen, relfrozenxid, relminmxid, reltoastrelid, relnatts, relchecks, relhasindex,
        relhasrules, relhastriggers, relhassubclass, relispopulated, indcheckxmin, atthasmissing, attmissingval,
        atthasdef}'::text[])::text, 0))::text,
      max(%2$s), bool_or(c.xmin in (select xmin from :S.by_fixture))
    from (select xmin, * from %1$s where %3$s) c, pg_identify_object(%4$s) o
    where o.identity !~ '\m(pg_temp(_\d+)?|pg_toast(_temp_\d+)?|:S)(\.|$)' group by 1;$case$,
    name, relation, users, object), ' '))) from :S.catalogs;
