/**
 * Puts the seeded rows back, and only into the tables that changed. Every row version carries the id of the
 * transaction that wrote it (`xmin`), so a table is unchanged when it has as many rows as were seeded, and none is
 * younger than the last reset. Rows are deleted, because truncating replaces files and is many times slower.
 */
import { EXACT_TEXT, LARGE_OBJECTS, S } from './state.js';
import { VERSION_WITH_SHORTCUTS } from './written-tables.js';

const THAT_MOVED = 'where pg_get_sequence_data(id) is distinct from (value, called)';

/** Putting rows in order is slow, and no test of a larger table is likely to rely on it. */
const MOST_ROWS_IN_ORDER = 2000;

const COMPILE = `
create function ${S}.refill(s ${S}.seeded) returns text language sql stable as $$
  select case when s.name in (select name from ${S}.layer)
    then ${S}.insertion(s.name, ${S}.columns_of(s.id),
      format('unnest((select content from ${S}.layer where name = %L)::%1$s[])', s.name))
    else ${S}.insertion(s.name, s.columns, s.copy) end
$$;

-- Postgres fills the gaps in a table, so a query without ORDER BY can get the seeded rows in another order. Rows that
-- fell into a gap are written again. Their dead versions then fill it.
create function ${S}.put_in_order(table_name text) returns void language plpgsql as $$
declare
  refill text := (select ${S}.refill(s) from ${S}.seeded s where name = table_name);
  places tid[];
  last tid;
  done int := 0;
  good int;
  stuck int := 0;
begin
  for round in 1..${MOST_ROWS_IN_ORDER} loop
    if done = 0 then
      execute 'delete from only ' || table_name;
      last := '(0,0)';
    end if;
    execute format('with added as (%s offset $1 limit 40 returning ctid) select array_agg(ctid) from added', refill)
      into places using done;
    if places is null then return; end if;
    good := 0;
    while places[good + 1] > last loop
      good := good + 1;
      last := places[good];
    end loop;
    execute format('delete from only %s where ctid = any ($1)', table_name) using places[good + 1:];
    stuck := case when good = 0 then stuck + 1 else 0 end;
    -- A large gap is better used than filled.
    done := case when stuck > 5 then 0 else done + good end;
  end loop;
  raise exception 'the rows of % could not be put in their seeded order', table_name;
end $$;

create function ${S}.define(signature text, statements text) returns void language plpgsql as $$
begin
  execute format('create or replace function ${S}.%s language plpgsql as %L', signature,
    format(E'#variable_conflict use_column\\nbegin %s end', statements));
end $$;

-- Each table's statements are written into two functions, so that Postgres plans them only once.
create function ${S}.compile() returns void language plpgsql as $$
begin
  update ${S}.state set has_obstacles = (${S}.obstacles(array(select id from ${S}.seeded), true)).lift is not null;
  -- A relation needs to be written whole when one of its seeded rows was touched.
  perform ${S}.define('changed(int, oid[]) returns table (stages_name text, stages_whole boolean)', string_agg(format(
    -- The log tells only of the usual kind of table.
    case when (select relpersistence = 'p' and relam = 2 from pg_class where oid = id)
      then 'if $2 is null or %3$s = any ($2) then ' else 'if true then ' end || 'stages_name := %1$L; ' || case
      when is_view and digest is null then 'if (select relispopulated from pg_class where oid = %3$s) then return next; end if;'
      else case when is_view then 'if not (select relispopulated from pg_class where oid = %3$s) then return next; else '
        else 'if true then ' end
      || case when size = 0 then 'select false into stages_whole from only %1$s limit 1;'
        else 'select count(*) filter (where age(xmin) >= $1) <> %2$s into stages_whole from only %1$s
          having count(*) <> %2$s or count(*) filter (where age(xmin) >= $1) <> %2$s;' end
      || 'if found then return next; end if; end if;' end || 'end if;', name, size, id), ' ' order by id)) from ${S}.seeded;
  perform ${S}.define('rewrite(text[], int, text[], stages_disorder boolean default false) returns void', string_agg(format(case
      when size = 0 then 'if %L = any ($1) then delete from only %1$s; end if;'
      else 'if %L = any ($1) then
          if %1$L <> all ($3) then
            delete from only %1$s where age(xmin) < $2;
          elsif %2$s > ${MOST_ROWS_IN_ORDER} then
            delete from only %1$s; %3$s;
          else
            -- A second try begins in the gap that the first fell into, which is usually enough.
            for stages_try in 1..2 loop
              delete from only %1$s;
              with added as (%3$s returning ctid) select bool_or(ctid < before) into stages_disorder
                from (select ctid, lag(ctid) over () as before from added) places;
              exit when stages_disorder is not true;
            end loop;
            if stages_disorder then perform ${S}.put_in_order(%1$L); end if;
          end if;
        end if;' end, name, size, ${S}.refill(s)), ' ')) from ${S}.seeded s where not is_view;
end $$;`;

const TABLES = `
-- What would fire, or would refuse the seeded rows, with the statements that take it away and bring it back.
create function ${S}.obstacles(ids oid[], replica boolean, out lift text, out revive text) language plpgsql as $$
declare
  active text[] := array['A', case when replica then 'R' else 'O' end];
begin
  select string_agg(off, ';'), string_agg(back, ';') into lift, revive from (
    select format('alter table only %s disable %s %I', id::regclass, kind, name),
      format('alter table only %s enable %s %s %I', id::regclass,
        case enabled when 'A' then 'always' when 'R' then 'replica' end, kind, name)
    from (select tgrelid, 'trigger', tgname, tgenabled::text from pg_trigger where not tgisinternal and tgrelid = any (ids)
      union all select ev_class, 'rule', rulename, ev_enabled::text from pg_rewrite where ev_class = any (ids)
    ) fired (id, kind, name, enabled) where enabled = any (active)
    union all
    select format('alter table %s drop constraint %I', conrelid::regclass, conname),
      format('alter table %s add constraint %I %s; comment on constraint %2$I on %1$s is %4$L',
        conrelid::regclass, conname, pg_get_constraintdef(oid), obj_description(oid, 'pg_constraint'))
    from pg_constraint where not convalidated and conislocal and (contype <> 'f' or not replica)
      and conrelid = any (ids || array(select inhparent from pg_inherits where inhrelid = any (ids)))
    union all
    -- A published table without a key refuses DELETE.
    select format('alter table %s replica identity full', oid::regclass),
      format('alter table %s replica identity %s', oid::regclass, case relreplident when 'n' then 'nothing' else 'default' end)
    from pg_class c where oid = any (ids) and replica and exists (select from pg_publication) and (relreplident = 'n'
      or relreplident = 'd' and not exists (select from pg_index where indrelid = c.oid and indisprimary and indimmediate))
  ) found (off, back);
end $$;

-- Fires no trigger. Tells whether it had to touch the schema.
create function ${S}.restore_tables(changed text[], youngest int, whole text[]) returns boolean language plpgsql
  ${EXACT_TEXT} as $$
declare
  replica boolean := current_setting('session_replication_role') = 'replica';
  ids oid[] := array(select id from ${S}.seeded where name = any (changed));
  obstacles record;
begin
  if replica and not (select has_obstacles from ${S}.state) then
    perform ${S}.rewrite(changed, youngest, whole);
    return false;
  end if;
  if not replica then
    -- Foreign keys stay on, so the tables and all that refer to them are emptied by one statement and filled by another.
    ids := array(with recursive reached (id) as (
        select unnest(ids) union select follower from reached join (
          select confrelid, conrelid from pg_constraint where contype = 'f'
          union all select inhparent, inhrelid from pg_inherits) links (id, follower) using (id))
      table reached);
    if ids && array(table ${S}.kept) then raise exception 'a kept table has a foreign key to one that changed'; end if;
    set constraints all immediate;
  end if;
  obstacles := ${S}.obstacles(ids, replica);
  perform ${S}.run(obstacles.lift);
  if replica then
    perform ${S}.rewrite(changed, youngest, whole);
  else
    execute 'truncate ' || array_to_string(ids::regclass[], ', ');
    perform ${S}.run((select 'with ' || string_agg(format('t%s as (%s)', id, ${S}.refill(s)), ', ') || ' select'
      from ${S}.seeded s where id = any (ids) and size > 0));
  end if;
  perform ${S}.run(obstacles.revive);
  return obstacles.lift is not null;
end $$;`;

const others = (majorVersion: number): string => `
-- A view cannot be written to, so it is refreshed, and must then hold what it held.
create function ${S}.restore_view(view ${S}.seeded) returns void language plpgsql as $$
declare
  now record;
begin
  execute format('refresh materialized view %s with %s data', view.name, case when view.digest is null then 'no' end);
  now := ${S}.digest(view.name);
  if now.digest is not distinct from view.digest then return; end if;
  if not view.is_late and view.name not in (select name from ${S}.layer) then
    raise exception 'a refresh does not give the seeded rows of the materialized view %', view.name;
  end if;
  update ${S}.seeded set (size, digest) = (now.size, now.digest) where name = view.name;
  perform ${S}.compile();
end $$;

create function ${S}.restore_sequences() returns void language plpgsql as $$
begin
  if not (select resets_sequences from ${S}.state) then
    perform setval(id, value, called) from ${S}.counters
      where called and value <> template_value and coalesce(pg_sequence_last_value(id) < value, true);
    return;
  end if;
  -- Other sessions hold on to the numbers that they have cached, unless the sequence is restarted.
  perform ${S}.run((select string_agg(format('alter sequence %s restart', name), ';') from ${S}.counters
    where caches and pg_sequence_last_value(id) is distinct from case when called then value end));
  perform setval(id, value, called) from ${S}.counters ${majorVersion >= VERSION_WITH_SHORTCUTS ? THAT_MOVED : ''};
end $$;

create view ${S}.present_large_objects as
  select oid as id, concat_ws(' ', lomowner, lomacl) as rights, lo_get(oid) as data from pg_largeobject_metadata;

create function ${S}.large_objects_stamp() returns text language plpgsql as $$
begin
  if not exists (select from pg_largeobject_metadata) then return ''; end if;
  if not has_table_privilege('pg_largeobject', 'select') then
    return (select sum(hashtextextended(id || rights || md5(data), 0)) from ${S}.present_large_objects);
  end if;
  return concat((select hash_array(array_agg(xmin)) from pg_largeobject_metadata), ' ',
    (select hash_array(array_agg(xmin)) from pg_largeobject));
end $$;

create function ${S}.restore_large_objects() returns void language plpgsql as $$
declare
  layered ${S}.large_objects[] := (select content from ${S}.layer where name = '${LARGE_OBJECTS}');
  object record;
begin
  for object in
    select id, wanted.rights, wanted.data, present.data is not null as is_there
    from (select * from unnest(layered) union all select * from ${S}.large_objects where layered is null) wanted
      full join ${S}.present_large_objects present using (id)
    where (wanted.rights, wanted.data) is distinct from (present.rights, present.data)
  loop
    if object.is_there then perform lo_unlink(object.id); end if;
    continue when object.data is null;
    perform lo_from_bytea(object.id, object.data);
    if object.rights <> (select rights from ${S}.present_large_objects where id = object.id) then
      raise exception 'the large object % had another owner or other rights', object.id;
    end if;
  end loop;
  update ${S}.state set large_objects_stamp = ${S}.large_objects_stamp();
end $$;`;

export function rows(majorVersion: number): string {
  return COMPILE + TABLES + others(majorVersion);
}
