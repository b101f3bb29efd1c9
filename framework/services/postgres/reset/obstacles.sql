-- Writing the seeded rows must fire nothing, and nothing may refuse them. A superuser's session has the replication
-- role `replica`, which silences foreign keys and most triggers. All else is lifted, and brought back afterwards.

create function :S.is_replica() returns boolean language sql stable as $$
  select current_setting('session_replication_role') = 'replica'
$$;

-- The statements that lift what is in the way of these tables, and those that bring it back.
create function :S.obstacles(ids oid[], replica boolean, out lift text, out revive text) language plpgsql as $$
declare
  active text[] := array['A', case when replica then 'R' else 'O' end];
  with_parents oid[] := array(with recursive reached (id) as (
    select unnest(ids) union select inhparent from reached join pg_inherits on inhrelid = id) table reached);
begin
  select string_agg(off, ';'), string_agg(back, ';') into lift, revive from (
    select format('alter table only %s disable %s %I', id::regclass, kind, name),
      format('alter table only %s enable %s %s %I', id::regclass,
        case enabled when 'A' then 'always' when 'R' then 'replica' end, kind, name)
    from (select tgrelid, 'trigger', tgname, tgenabled::text from pg_trigger where not tgisinternal and tgrelid = any (ids)
      union all select ev_class, 'rule', rulename, ev_enabled::text from pg_rewrite where ev_class = any (ids)
    ) fired (id, kind, name, enabled) where enabled = any (active)
    union all (
      select format('alter table %s drop constraint %I', conrelid::regclass, conname),
        format('alter table %s add constraint %I %s; comment on constraint %2$I on %1$s is %4$L',
          conrelid::regclass, conname, pg_get_constraintdef(oid), obj_description(oid, 'pg_constraint'))
      from pg_constraint where conislocal and conparentid = 0 and case contype
        when 'f' then not replica and array[conrelid, confrelid] && with_parents
        else not convalidated and conrelid = any (with_parents) end
      order by oid)
    union all
    -- A published table without a key refuses DELETE.
    select format('alter table %s replica identity full', oid::regclass),
      format('alter table %s replica identity %s', oid::regclass, case relreplident when 'n' then 'nothing' else 'default' end)
    from pg_class c where oid = any (ids) and exists (select from pg_publication) and (relreplident = 'n'
      or relreplident = 'd' and not exists (select from pg_index where indrelid = c.oid and indisprimary and indimmediate))
  ) found (off, back);
end $$;

-- Gives the statements that bring the obstacles back, or null if there were none.
create function :S.lift_obstacles(ids oid[]) returns text language plpgsql as $$
declare
  obstacles record := :S.obstacles(ids, :S.is_replica());
begin
  -- A table with checks that are put off cannot be altered.
  set constraints all immediate;
  perform :S.run(obstacles.lift);
  return obstacles.revive;
end $$;
