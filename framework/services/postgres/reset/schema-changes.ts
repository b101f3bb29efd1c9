/**
 * Notices changes of the schema. A stamp for each catalog, made of its rows' transaction ids, is quick to compare.
 * Only where a stamp differs are the rows read, because TRUNCATE, a temporary table and the reset itself change it too.
 */
import { S } from './state.js';

interface Catalog {
  name: string;
  /** The object that a row belongs to, as the arguments of `pg_identify_object`. */
  object?: string;
  where?: string;
  /** The table that the object is a part of. */
  table?: string;
  since?: number;
}

const OF_USERS = '>= 16384';
const indexed = (id: string): string => `coalesce((select indrelid from pg_index where indexrelid = ${id}), ${id})`;
const partOf = (owner: string, id: string): Omit<Catalog, 'name'> => ({
  object: `'${owner}'::regclass, ${id}, 0`,
  where: `${id} ${OF_USERS}`,
});

const CATALOGS: Catalog[] = [
  { name: 'pg_class', table: `case when relkind::text in ('r', 'p', 'S', 'i', 'I') then ${indexed('c.oid')} end` },
  {
    name: 'pg_attribute',
    object: `'pg_class'::regclass, attrelid, attnum`,
    where: `attrelid ${OF_USERS} and attnum > 0 and not attisdropped`,
    table: indexed('attrelid'),
  },
  { name: 'pg_attrdef', table: 'adrelid' },
  { name: 'pg_constraint', table: 'conrelid' },
  { name: 'pg_index', ...partOf('pg_class', 'indexrelid'), table: 'indrelid' },
  { name: 'pg_trigger', table: 'coalesce((select conrelid from pg_constraint where oid = tgconstraint), tgrelid)' },
  { name: 'pg_sequence', ...partOf('pg_class', 'seqrelid'), table: 'seqrelid' },
  { name: 'pg_inherits', ...partOf('pg_class', 'inhrelid'), table: indexed('inhrelid') },
  { name: 'pg_foreign_table', ...partOf('pg_class', 'ftrelid') },
  { name: 'pg_type', where: `oid ${OF_USERS} and typrelid = 0 and typarray <> 0` },
  { name: 'pg_enum', ...partOf('pg_type', 'enumtypid') },
  { name: 'pg_ts_config_map', ...partOf('pg_ts_config', 'mapcfg') },
  { name: 'pg_namespace', where: 'true' },
  { name: 'pg_description', object: 'classoid, objoid, objsubid', where: `objoid ${OF_USERS}` },
  { name: 'pg_publication_namespace', since: 15 },
  ...`proc rewrite policy extension default_acl event_trigger publication publication_rel statistic_ext collation cast
    operator opclass conversion language ts_config ts_dict foreign_server foreign_data_wrapper`
    .split(/\s+/)
    .map((name) => ({ name: `pg_${name}` })),
];

/** Columns that change with the data, or with objects that have rows of their own. */
const VOLATILE = `{oid,indexrelid,relfilenode,relpages,reltuples,relallvisible,relallfrozen,relfrozenxid,relminmxid,
  reltoastrelid,relnatts,relchecks,relhasindex,relhasrules,relhastriggers,relhassubclass,relispopulated,indcheckxmin,
  atthasmissing,attmissingval,atthasdef}`;

/** What no catalog above shows. Most belongs to the database and is not in it, so each copy has it under another oid. */
const OF_THE_DATABASE = `(
  select concat_ws(' ', datdba, datconnlimit, shobj_description(d.oid, 'pg_database'),
    array(select a::text from aclexplode(coalesce(datacl, acldefault('d', datdba))) a order by 1),
    array(select setrole || setting from pg_db_role_setting, unnest(setconfig) setting where setdatabase = d.oid order by 1),
    array(select mapping::text from pg_user_mappings mapping order by 1))
  from pg_database d where datname = current_database())`;

const DROPPED_IN_PLACE = `'pg_class', 'pg_attribute', 'pg_constraint', 'pg_trigger', 'pg_proc', 'pg_type',
  'pg_namespace', 'pg_policy', 'pg_rewrite', 'pg_extension', 'pg_statistic_ext'`;

export function schemaChanges(majorVersion: number): string {
  const catalogs = CATALOGS.filter(({ since = 0 }) => since <= majorVersion);
  const rowsOf = ({ name, where = `oid ${OF_USERS}` }: Catalog): string =>
    `(select xmin, * from ${name} where ${where}) c`;
  const stamps = catalogs.map((catalog) => `(select hash_array(array_agg(xmin)) from ${rowsOf(catalog)})`);
  const descriptions = catalogs.map(
    (catalog) => `when '${catalog.name}' then return query
      select o.type || ' ' || o.identity, sum(hashtextextended((to_jsonb(c) - 'xmin' - volatile)::text, 0))::text,
        max(${catalog.table ?? '0::oid'})
      from ${rowsOf(catalog)}, pg_identify_object(${catalog.object ?? `'${catalog.name}'::regclass, c.oid, 0`}) o
      where o.identity !~ '\\m(pg_temp(_\\d+)?|pg_toast(_temp_\\d+)?|${S})(\\.|$)' group by 1;`,
  );
  return `
create function ${S}.stamps() returns int[] language plpgsql set enable_seqscan = off set jit = off as $$
begin
  return array[${stamps.join(',\n')}, hashtext(${OF_THE_DATABASE})];
end $$;

create function ${S}.describe(catalog text) returns table (key text, hash text, relation oid) language plpgsql as $$
declare
  volatile constant text[] := '${VOLATILE}';
begin
  case catalog ${descriptions.join('\n')}
  else return query select 'the settings or rights of the database', ${OF_THE_DATABASE}, 0::oid;
  end case;
end $$;

create function ${S}.schema_changes()
returns table (catalog text, key text, hash text, relation oid, change text) language plpgsql as $$
#variable_conflict use_column
declare
  before int[] := (select stamps from ${S}.state);
  present int[] := ${S}.stamps();
  place int := 0;
  name text;
  differs boolean := false;
begin
  if present = before then return; end if;
  foreach name in array '{${catalogs.map(({ name }) => name).join()},pg_database}'::text[] loop
    place := place + 1;
    continue when before is not null and present[place] is not distinct from before[place];
    return query
      select name, key, n.hash, n.relation,
        case when o.hash is null then 'added' when n.hash is null then 'removed' else 'changed' end
      from ${S}.describe(name) n full join (select * from ${S}.objects where catalog = name) o using (key)
      where n.hash is distinct from o.hash;
    differs := differs or found;
  end loop;
  if not differs then update ${S}.state set stamps = present; end if;
end $$;

-- Takes the schema as it is for the right one, but for what a scenario is blamed for.
create function ${S}.remember(late boolean) returns void language plpgsql as $$
declare
  spared text[] := (select blamed from ${S}.state);
  present int[] := ${S}.stamps();
begin
  with changes as materialized (select * from ${S}.schema_changes() where key <> all (spared)),
    removed as (delete from ${S}.objects where (catalog, key) in (select catalog, key from changes where hash is null))
  insert into ${S}.objects select catalog, key, hash, late from changes where hash is not null
    on conflict (catalog, key) do update set hash = excluded.hash;
  if spared = '{}' then update ${S}.state set stamps = present; end if;
end $$;

-- The changes in words, the larger objects first, and without the parts of a table that came or went.
create function ${S}.told(only_keys text[] default null) returns text[] language sql as $$
  with changes as materialized (select * from ${S}.schema_changes() where only_keys is null or key = any (only_keys))
  select array(select change || ' ' || key from changes c
    where not exists (select from changes whole where whole.catalog = 'pg_class' and whole.change = 'added'
      and whole.key like 'table %' and whole.relation = c.relation and whole.key <> c.key)
    group by change, key order by min(array_position(array[${DROPPED_IN_PLACE}], catalog)), key)
$$;

-- What was only added can be dropped, and the application then keeps its connections.
create function ${S}.undo_schema_changes() returns void language plpgsql as $$
declare
  told text[] := ${S}.told();
  added text;
begin
  if not exists (select from ${S}.schema_changes() where change <> 'added') then
    foreach added in array array(select key from ${S}.schema_changes() where catalog in (${DROPPED_IN_PLACE})) loop
      begin
        execute case
          when added like 'table column %' then
            regexp_replace(added, '^table column (.*)\\.("(?:[^"]|"")*"|[^."]+)$', 'alter table \\1 drop column \\2')
          when added like 'table constraint %' then
            regexp_replace(added, '^table constraint ("(?:[^"]|"")*"|\\S+) on (.*)$', 'alter table \\2 drop constraint \\1')
          else 'drop ' || regexp_replace(added, '^statistics object', 'statistics') end || ' cascade';
      exception when syntax_error_or_access_rule_violation or dependent_objects_still_exist or invalid_schema_name then
        -- It goes with another object, or has gone with one. The check below decides.
      end;
    end loop;
  end if;
  if exists (select from ${S}.schema_changes()) then
    raise exception 'the schema was changed (%)', array_to_string(told[1:3], ', ');
  end if;
end $$;`;
}
