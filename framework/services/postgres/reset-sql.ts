/**
 * The reset lives in the template, in a schema of its own, so that it is one round trip.
 *
 * It keeps a copy of each seeded table, and rewrites only the tables that changed. Every row version carries the id
 * of the transaction that wrote it (`xmin`), so a table is unchanged when it has as many rows as its copy and the
 * last reset wrote them all. Rows are deleted, because truncating replaces files and is many times slower.
 * The statements for the migrations' tables are written into two functions, so that Postgres plans them only once.
 */
const SCHEMA = '_playwright_stages';

export const RESET = `select ${SCHEMA}.reset()`;
export const SNAPSHOT = `select ${SCHEMA}.snapshot($1::text[]::regclass[])`;

const STATE = `
create schema ${SCHEMA};
create table ${SCHEMA}.kept (id oid primary key);
create table ${SCHEMA}.seeded (name text primary key, is_view boolean, copy text, columns text, size bigint not null, written_by xid);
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
create function ${SCHEMA}.define(signature text, statements text) returns void language plpgsql as $$
begin
  execute format('create function ${SCHEMA}.%s language plpgsql as %L', signature,
    format(E'#variable_conflict use_column\\nbegin %s end', statements));
end $$;

create function ${SCHEMA}.refill(s ${SCHEMA}.seeded) returns text language sql as $$
  select format('insert into %s (%s) overriding system value select %2$s from %s', s.name, s.columns, s.copy)
$$;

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
    insert into ${SCHEMA}.seeded values (relation.name, relation.kind = 'm', copy, columns, size, null);
  end loop;

  perform ${SCHEMA}.define('changed() returns setof text', string_agg(format(case
      when s.size = 0 and not s.is_view then 'if exists (select from only %s) then return next %1$L; end if;'
      else 'if (select count(*) <> (select size from ${SCHEMA}.seeded where name = %1$L) or bool_or(
          (t.xmin = (select written_by from ${SCHEMA}.seeded where name = %1$L)) is not true) from only %1$s t)
        then return next %1$L; end if;' end, s.name), ' ' order by s.name::regclass::oid))
    from ${SCHEMA}.seeded s;
  -- Rows that were added are deleted, and the seeded ones are written again only if one of them was touched.
  perform ${SCHEMA}.define('rewrite(text[]) returns void', string_agg(format(case
      when s.size = 0 then 'if %L = any ($1) then delete from only %1$s; end if;'
      else 'if %L = any ($1) then
          delete from only %1$s t where (t.xmin = (select written_by from ${SCHEMA}.seeded where name = %1$L)) is not true;
          if (select count(*) from only %1$s) <> %2$s then
            delete from only %1$s; %3$s;
            update ${SCHEMA}.seeded set written_by = pg_current_xact_id()::xid where name = %1$L;
          end if;
        end if;' end, s.name, s.size, ${SCHEMA}.refill(s)), ' '))
    from ${SCHEMA}.seeded s where not s.is_view;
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
    -- For the whole session, which is the reset's own: each change of this setting throws all plans away.
    set session_replication_role = replica;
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
    perform ${SCHEMA}.rewrite(changed);
    for statement in select unnest(changed) except select name from ${SCHEMA}.seeded loop
      execute 'delete from only ' || statement;
    end loop;
  else
    execute 'truncate ' || array_to_string(changed, ', ');
    select string_agg(format('%I as (%s)', copy, ${SCHEMA}.refill(s)), ', ') into statement
      from ${SCHEMA}.seeded s where copy is not null;
    if statement is not null then execute 'with ' || statement || ' select'; end if;
    update ${SCHEMA}.seeded set written_by = pg_current_xact_id()::xid where copy is not null;
  end if;

  if revive is not null then execute revive; end if;
end $$;`;

const RESET_FUNCTION = `
create function ${SCHEMA}.reset() returns void language plpgsql
  set row_security = off set lock_timeout = '5s' set synchronous_commit = off set jit = off
  set plan_cache_mode = force_generic_plan as $$
declare
  relation record;
  written boolean;
  tables text[] := '{}';
  views text[];
  view text;
begin
  perform ${SCHEMA}.settle();
  for relation in
    select name, id, kind, size, value, called, seqcache
    from ${SCHEMA}.relations full join ${SCHEMA}.seeded using (name) full join ${SCHEMA}.counters using (name)
      left join pg_sequence on seqrelid = id
  loop
    if relation.id is null then
      raise exception '% was dropped or renamed', relation.name;
    elsif relation.kind = 'S' then
      -- Other sessions hold on to the numbers that they have cached, unless the sequence is restarted.
      if relation.value is null or relation.seqcache > 1 then
        execute format('alter sequence %s restart', relation.name);
      end if;
      perform setval(relation.id, relation.value, relation.called);
    elsif relation.kind = 'r' and relation.size is null then
      -- The table was made after the migrations.
      execute format('select exists (select from only %s)', relation.name) into written;
      if written then tables := tables || relation.name; end if;
    end if;
  end loop;

  select tables || array_agg(name) filter (where not is_view), array_agg(name order by place) filter (where is_view)
    into tables, views from ${SCHEMA}.changed() with ordinality as changed (name, place) join ${SCHEMA}.seeded using (name);
  if tables <> '{}' then perform ${SCHEMA}.restore(tables); end if;
  foreach view in array coalesce(views, '{}') loop
    execute 'refresh materialized view ' || view;
    execute format('update ${SCHEMA}.seeded set (size, written_by) = '
      '((select count(*) from %s), (select xmin from %1$s limit 1)) where name = $1', view) using view;
  end loop;
end $$;`;

export const INSTALL = [STATE, SNAPSHOT_FUNCTION, SETTLE_FUNCTION, RESTORE_FUNCTION, RESET_FUNCTION].join('\n');
