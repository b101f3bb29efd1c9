-- What the application adds to the schema is written down as statements, so that a new copy can have it too.

create function :S.column_definition(a_relation oid, a_number int) returns text language sql stable as $$
  select concat_ws(' ', quote_ident(attname), format_type(atttypid, atttypmod),
    (select 'collate ' || attcollation::regcollation from pg_type t where t.oid = atttypid and typcollation <> attcollation),
    case when attgenerated <> '' then
        format('generated always as (%s) %s', pg_get_expr(adbin, adrelid), case attgenerated when 's' then 'stored' end)
      when attidentity <> '' then (
        select format('generated %s as identity (start %s increment %s)',
          case attidentity when 'a' then 'always' else 'by default' end, seqstart, seqincrement)
        from pg_sequence where seqrelid = pg_get_serial_sequence(attrelid::regclass::text, attname)::regclass)
      else 'default ' || pg_get_expr(adbin, adrelid) end,
    case when attnotnull then 'not null' end)
  from pg_attribute left join pg_attrdef on adrelid = attrelid and adnum = attnum
  where attrelid = a_relation and attnum = a_number
$$;

create view :S.late_objects as
  with last as (select last_oid from :S.state), made (catalog, id, part, statement) as (
    select tableoid, oid, 0, format('create schema %I', nspname) from pg_namespace where oid > (table last)
    union all select tableoid, oid, 0, format('create extension %I schema %s', extname, extnamespace::regnamespace)
      from pg_extension where oid > (table last)
    union all select tableoid, oid, 0, format('create type %s as enum (%s)', oid::regtype,
        (select string_agg(quote_literal(enumlabel), ', ' order by enumsortorder) from pg_enum where enumtypid = t.oid))
      from pg_type t where oid > (table last) and typtype = 'e'
    union all select tableoid, oid, 0, pg_get_functiondef(oid) from pg_proc where oid > (table last) and prokind <> 'a'
    union all select 'pg_class'::regclass, seqrelid, 0,
        format('create sequence %s as %s increment %s minvalue %s maxvalue %s start %s cache %s %s', seqrelid::regclass,
          seqtypid::regtype, seqincrement, seqmin, seqmax, seqstart, seqcache, case when seqcycle then 'cycle' end)
      from pg_sequence where seqrelid > (table last)
    union all select tableoid, oid, 0, concat_ws(' ', 'create', case relpersistence when 'u' then 'unlogged' end,
        'table', oid::regclass,
        case when relispartition then (select format('partition of %s %s', inhparent::regclass,
          pg_get_expr(relpartbound, c.oid)) from pg_inherits where inhrelid = c.oid)
        else (select format('(%s)', string_agg(:S.column_definition(c.oid, attnum), ', ' order by attnum))
          from pg_attribute where attrelid = c.oid and attnum > 0 and not attisdropped) end,
        'partition by ' || pg_get_partkeydef(oid))
      from pg_class c where oid > (table last) and relkind in ('r', 'p')
    union all select 'pg_class'::regclass, id, attnum,
        format('alter table %s add column %s', name, :S.column_definition(id, attnum))
      from :S.seeded join pg_attribute on attrelid = id and attnum > attributes
      where not is_late and not attisdropped and attislocal
    union all select tableoid, oid, 0, format('create %s view %s as %s', case relkind when 'm' then 'materialized' end,
        oid::regclass, pg_get_viewdef(oid))
      from pg_class where oid > (table last) and relkind in ('v', 'm')
    union all select tableoid, oid, 0,
        format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid))
      from pg_constraint where oid > (table last) and conrelid <> 0 and contype not in ('n', 't') and conislocal
    union all select 'pg_class'::regclass, indexrelid, 0, replace(pg_get_indexdef(indexrelid), ' ON ONLY ', ' ON ')
      from pg_index where indexrelid > (table last) and not exists (select from pg_inherits where inhrelid = indexrelid)
    union all select tableoid, oid, 0, pg_get_triggerdef(oid) from pg_trigger
      where oid > (table last) and not tgisinternal and tgparentid = 0)
  select o.type || ' ' || o.identity as key, id::bigint as place, statement from made, pg_identify_object(catalog, id, part) o
  where o.identity !~ '\m(pg_temp(_\d+)?|pg_toast(_temp_\d+)?|:S)(\.|$)' and (part > 0 or not exists (
    select from pg_depend where classid = catalog and objid = id and objsubid = 0 and deptype in ('e', 'i')
      and (refclassid, refobjid) <> (classid, objid)));

-- Those of these changes that no such statement makes.
create function :S.not_replayed(keys text[]) returns text[] language plpgsql as $$
begin
  return array(select c.key from :S.schema_changes() c left join :S.objects o using (catalog, key)
    where c.key = any (keys) and case
      when c.catalog = 'pg_class' and exists (select from pg_class where oid = c.relation and oid > (select last_oid from :S.state)
        and (relrowsecurity or relacl is not null or reloptions is not null)) then true
      when c.change <> 'added' then not o.is_late
      when c.catalog = 'pg_attrdef' then c.relation <= (select last_oid from :S.state)
        and replace(c.key, 'default value for', 'table column') <> all (keys)
      -- Its rows have a value that it has no default for any more.
      when c.catalog = 'pg_attribute' then exists (select from pg_attribute where attrelid = c.relation and atthasmissing and not atthasdef)
      when c.catalog = 'pg_description' or c.key like 'rule "\_RETURN"%' then false
      else coalesce(c.relation, 0) = 0 and c.key not in (select key from :S.late_objects) end);
end $$;

-- Each statement is tried until no more succeed, which finds an order that works. Gives those that never did.
create function :S.replay(statements text[]) returns text[] language plpgsql
  set check_function_bodies = off :EXACT_TEXT as $$
declare
  statement text;
  failed text[];
begin
  loop
    failed := '{}';
    foreach statement in array statements loop
      begin
        execute statement;
      exception
        when duplicate_table or duplicate_object or duplicate_schema or duplicate_column or invalid_table_definition then
        when others then failed := failed || statement;
      end;
    end loop;
    if cardinality(failed) in (0, cardinality(statements)) then return failed; end if;
    statements := failed;
  end loop;
end $$;
