-- What a scenario leaves in other sessions, and on the server around its database.

create view :S.busy_sessions as
  select pid, state, query_start from pg_stat_get_activity(null)
  where pid <> pg_backend_pid() and state is distinct from 'idle'
    and datid = (select oid from pg_database where datname = current_database())
    -- The type of another user's process is hidden. Autovacuum has no user.
    and usesysid is not null and coalesce(backend_type, 'client backend') = 'client backend';

-- Each open transaction, and each running statement, since a procedure can commit and go on. Listing the locks is slow,
-- and is left out when all sessions are idle.
create view :S.open_work as
  select s.pid, w.work from :S.busy_sessions s, lateral (
    select virtualxid from pg_lock_status() where pid = s.pid and locktype = 'virtualxid' and virtualxid = virtualtransaction
    union all select concat(s.pid, ' ', s.query_start) where s.state = 'active' offset 0) w (work);

-- A transaction that has only read can still write. Each that is open gets two seconds, and is then cut off.
create function :S.settle() returns void language plpgsql as $$
declare
  open text[] := array(select work from :S.open_work);
begin
  for round in 1..700 loop
    exit when open = '{}';
    if round = 200 then perform pg_terminate_backend(pid) from :S.open_work where work = any (open); end if;
    perform pg_sleep(0.01), pg_stat_clear_snapshot();
    open := array(select work from :S.open_work where work = any (open));
  end loop;
  if open <> '{}' then raise exception 'an open transaction does not end'; end if;
  if exists (select from pg_prepared_xacts where database = current_database()) then
    raise exception 'a prepared transaction was left';
  end if;
end $$;

-- A change of the schema that has begun belongs to the time at which it began, so it gets two seconds to commit.
create function :S.await_schema_changes() returns void language plpgsql as $$
begin
  for round in 1..200 loop
    exit when not exists (select from :S.busy_sessions s, lateral (
      select from pg_lock_status() where pid = s.pid and (locktype = 'object'
        or locktype = 'relation' and mode not in ('AccessShareLock', 'RowShareLock', 'RowExclusiveLock')) offset 0) held);
    perform pg_sleep(0.01), pg_stat_clear_snapshot();
  end loop;
end $$;

-- What no reset can take back without harm: it belongs to the whole server, or to a session of the application.
create function :S.out_of_reach() returns text[] language plpgsql as $$
declare
  here oid := (select oid from pg_database where datname = current_database());
begin
  return array(:SERVER_OBJECTS) || array(
    select format('the advisory lock %s, in a connection that stays open', objid) from pg_lock_status()
      where locktype = 'advisory' and virtualtransaction like '%/0' and database = here
    union all select format('the replication slot %I', slot_name) from pg_get_replication_slots() where datoid = here and not temporary
    union all select format('the subscription %I', subname) from pg_subscription where subdbid = here
    union all select format('the temporary table %I, in a connection that stays open', relname) || E'\n' || oid
      from pg_class where relkind = 'r' and relpersistence = 't'
        and exists (select from pg_namespace where nspname like 'pg\_temp\_%'));
end $$;
