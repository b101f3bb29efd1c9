-- Compares the schema with what it should be, and undoes what it can.

create function :S.schema_changes()
returns table (catalog text, key text, hash text, relation oid, is_by_fixture boolean, change text) language plpgsql as $$
#variable_conflict use_column
declare
  before int[] := (select stamps from :S.state);
  present int[] := :S.stamps();
  listed record;
  differs boolean := false;
begin
  if present = before then return; end if;
  for listed in select place, name from :S.catalogs union all select cardinality(present), 'pg_database' loop
    continue when before is not null and present[listed.place] is not distinct from before[listed.place];
    return query
      select listed.name, key, n.hash, n.relation, n.is_by_fixture,
        case when o.hash is null then 'added' when n.hash is null then 'removed' else 'changed' end
      from :S.describe(listed.name) n full join (select * from :S.objects where catalog = listed.name) o using (key)
      where n.hash is distinct from o.hash;
    differs := differs or found;
  end loop;
  if not differs then update :S.state set stamps = present; end if;
end $$;

-- Takes the schema as it is for the right one, but for what a scenario is blamed for.
create function :S.remember(late boolean) returns void language plpgsql as $$
declare
  spared text[] := (select blamed from :S.state);
  present int[] := :S.stamps();
begin
  with changes as materialized (select * from :S.schema_changes() where key <> all (spared)),
    removed as (delete from :S.objects where (catalog, key) in (select catalog, key from changes where hash is null))
  insert into :S.objects select catalog, key, hash, late from changes where hash is not null
    on conflict (catalog, key) do update set hash = excluded.hash;
  if spared = '{}' then update :S.state set stamps = present; end if;
end $$;

-- The catalogs whose objects can be dropped by name, the larger objects first.
create function :S.droppable() returns text[] language sql immutable as $$
  select '{pg_class, pg_attribute, pg_constraint, pg_trigger, pg_proc, pg_type, pg_namespace, pg_policy, pg_rewrite,
    pg_extension, pg_statistic_ext}'::text[]
$$;

-- The changes in words, the larger objects first, and without the parts of a table that came or went.
create function :S.told(only_keys text[] default null) returns text[] language sql as $$
  with changes as materialized (select * from :S.schema_changes() where only_keys is null or key = any (only_keys))
  select array(select change || ' ' || key from changes c
    where key !~ '^((sequence|index) column |trigger "RI_)' and not exists (select from changes whole where whole.catalog = 'pg_class' and whole.change = 'added'
      and whole.key like 'table %' and whole.relation = c.relation and whole.key <> c.key)
    group by change, key order by min(array_position(:S.droppable(), catalog)), key)
$$;

-- What was only added can be dropped, and the application then keeps its connections.
create function :S.undo_schema_changes() returns void language plpgsql as $$
declare
  told text[] := :S.told();
  added text;
begin
  if not exists (select from :S.schema_changes() where change <> 'added') then
    foreach added in array array(select key from :S.schema_changes() where catalog = any (:S.droppable())) loop
      begin
        execute case
          when added like 'table column %' then
            regexp_replace(added, '^table column (.*)\.("(?:[^"]|"")*"|[^."]+)$', 'alter table \1 drop column \2')
          when added like 'table constraint %' then
            regexp_replace(added, '^table constraint ("(?:[^"]|"")*"|\S+) on (.*)$', 'alter table \2 drop constraint \1')
          else 'drop ' || regexp_replace(added, '^statistics object', 'statistics') end || ' cascade';
      exception when syntax_error_or_access_rule_violation or dependent_objects_still_exist or invalid_schema_name then
        -- It goes with another object, or has gone with one. The check below decides.
      end;
    end loop;
  end if;
  if exists (select from :S.schema_changes()) then
    raise exception 'the schema was changed (%)', array_to_string(told[1:3], ', ');
  end if;
end $$;
