/**
 * The reset lives in the template, in a schema of its own, so that it is one round trip.
 *
 * It keeps a copy of each seeded table, and rewrites only the tables that changed. Every row version carries the id
 * of the transaction that wrote it (`xmin`), so a table is unchanged when it has as many rows as its copy and the
 * last reset wrote them all. Rows are deleted, because truncating replaces files and is many times slower.
 */
const SCHEMA = '_playwright_stages';

export const RESET = `select ${SCHEMA}.reset()`;
export const SNAPSHOT = `select ${SCHEMA}.snapshot($1::text[]::regclass[])`;

const STATE = `
create schema ${SCHEMA};
create table ${SCHEMA}.kept (id oid primary key);
create table ${SCHEMA}.seeded (name text primary key, copy text, columns text, size bigint not null, written_by xid);
create table ${SCHEMA}.counters (name text primary key, value bigint not null, called boolean not null);

-- Users' tables, views and sequences, without those that are kept or that belong to an extension.
create view ${SCHEMA}.relations as
  select c.oid as id, c.relkind as kind, format('%I.%I', n.nspname, c.relname) as name
  from pg_class c join pg_namespace n on n.oid = c.relnamespace
  where c.oid >= 16384 and c.relkind in ('r', 'p', 'm', 'S') and c.relpersistence <> 't' and c.relispopulated
    and n.nspname <> '${SCHEMA}' and c.oid not in (select id from ${SCHEMA}.kept)
    and not exists (
      select from pg_depend d where d.classid = 'pg_class'::regclass and d.objid = c.oid and d.deptype = 'e');`;

const SNAPSHOT_FUNCTION = `
create function ${SCHEMA}.snapshot(keep regclass[]) returns void language plpgsql set row_security = off as $$
declare
  relation record;
  copy text;
  columns text;
  size bigint;
begin
  insert into ${SCHEMA}.kept
    with tables as (select unnest(keep)::oid as id union select relid::oid from unnest(keep) k, pg_partition_tree(k))
    select id from tables union
    select objid from pg_depend
    where classid = 'pg_class'::regclass and refobjid in (select id from tables) and deptype in ('a', 'i');

  for relation in select * from ${SCHEMA}.relations where kind <> 'p' loop
    if relation.kind = 'S' then
      execute format('insert into ${SCHEMA}.counters select $1, last_value, is_called from %s', relation.name)
        using relation.name;
      continue;
    end if;
    execute format('select count(*) from only %s', relation.name) into size;
    copy := case when size > 0 and relation.kind = 'r' then '${SCHEMA}.seed_' || relation.id end;
    select string_agg(quote_ident(attname), ', ' order by attnum) into columns from pg_attribute
      where attrelid = relation.id and attnum > 0 and not attisdropped and attgenerated = '';
    if copy is not null then
      execute format('create table %s as select %s from only %s', copy, columns, relation.name);
    end if;
    insert into ${SCHEMA}.seeded values (relation.name, copy, columns, size, null);
  end loop;
  perform ${SCHEMA}.reset();
end $$;`;

const SETTLE_FUNCTION = `
-- A write that the last scenario began must not land after the reset. It gets two seconds, and is then cut off.
create function ${SCHEMA}.settle() returns void language plpgsql as $$
declare
  writing text[];
begin
  for round in 0..300 loop
    select array_agg(backend_xid::text) into writing from pg_stat_get_activity(null)
      where backend_xid is not null and backend_type = 'client backend' and pid <> pg_backend_pid()
        and datid = (select oid from pg_database where datname = current_database())
        and (round = 0 or backend_xid::text = any (writing));
    if writing is null then return; end if;
    if round = 200 then
      perform pg_terminate_backend(pid) from pg_stat_get_activity(null) where backend_xid::text = any (writing);
    end if;
    perform pg_sleep(0.01), pg_stat_clear_snapshot();
  end loop;
end $$;`;

const RESTORE_FUNCTION = `
-- Puts the seeded rows back into the changed tables, and fires no trigger.
create function ${SCHEMA}.restore(changed text[]) returns void language plpgsql as $$
declare
  replica boolean := true;
  statement text;
  silence text;
  revive text;
begin
  begin
    set local session_replication_role = replica;
  exception when insufficient_privilege then
    -- Foreign keys stay on, so all tables are emptied by one statement and filled by another.
    replica := false;
    changed := array(select name from ${SCHEMA}.relations where kind in ('r', 'p'));
    set constraints all immediate;
  end;

  select string_agg(format('alter table only %s disable trigger %I', tgrelid::regclass, tgname), ';'),
         string_agg(format('alter table only %s enable %s trigger %I', tgrelid::regclass,
           case tgenabled when 'A' then 'always' when 'R' then 'replica' end, tgname), ';')
    into silence, revive from pg_trigger
    where not tgisinternal and tgenabled::text in ('A', case when replica then 'R' else 'O' end)
      and tgrelid = any (changed::regclass[]::oid[]);
  if silence is not null then execute silence; end if;

  if replica then
    foreach statement in array changed loop execute 'delete from only ' || statement; end loop;
  else
    execute 'truncate ' || array_to_string(changed, ', ');
  end if;
  select string_agg(format('%I as (insert into %s (%s) overriding system value select %3$s from %s)',
      copy, name, columns, copy), ', ')
    into statement from ${SCHEMA}.seeded where name = any (changed) and copy is not null;
  if statement is not null then execute 'with ' || statement || ' select'; end if;

  if revive is not null then execute revive; end if;
  perform ${SCHEMA}.remember(name) from ${SCHEMA}.seeded where name = any (changed) and copy is not null;
end $$;

create function ${SCHEMA}.remember(relation text) returns void language plpgsql as $$
begin
  execute format('update ${SCHEMA}.seeded set (size, written_by) = '
    '((select count(*) from only %s), (select xmin from only %1$s limit 1)) where name = $1', relation) using relation;
end $$;`;

const RESET_FUNCTION = `
create function ${SCHEMA}.reset() returns void language plpgsql
  set row_security = off set lock_timeout = '5s' set synchronous_commit = off set jit = off as $$
declare
  relation record;
  same boolean;
  tables text[] := '{}';
  views text[] := '{}';
  view text;
begin
  perform ${SCHEMA}.settle();
  for relation in
    select name, id, kind, size, written_by, value, called
    from ${SCHEMA}.relations full join ${SCHEMA}.seeded using (name) full join ${SCHEMA}.counters using (name)
    order by id
  loop
    if relation.id is null then
      raise exception '% was dropped or renamed', relation.name;
    elsif relation.kind = 'S' then
      -- Other sessions hold on to the numbers that they have cached, unless the sequence is restarted.
      if relation.value is null or (select seqcache > 1 from pg_sequence where seqrelid = relation.id) then
        execute format('alter sequence %s restart', relation.name);
      end if;
      perform setval(relation.id, relation.value, relation.called);
    elsif relation.kind <> 'p' then
      if relation.size > 0 then
        execute format('select count(*) = $1 and bool_and(xmin = $2) from only %s', relation.name)
          into same using relation.size, relation.written_by;
      else
        execute format('select not exists (select from only %s)', relation.name) into same;
      end if;
      continue when same;
      if relation.kind = 'r' then tables := tables || relation.name; else views := views || relation.name; end if;
    end if;
  end loop;

  if tables <> '{}' then perform ${SCHEMA}.restore(tables); end if;
  foreach view in array views loop
    execute 'refresh materialized view ' || view;
    perform ${SCHEMA}.remember(view);
  end loop;
end $$;`;

export const INSTALL = [STATE, SNAPSHOT_FUNCTION, SETTLE_FUNCTION, RESTORE_FUNCTION, RESET_FUNCTION].join('\n');
