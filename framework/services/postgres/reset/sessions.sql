-- What a scenario leaves in other sessions, and on the server around its database.

create view :S.open_transactions as
  select a.pid, l.virtualxid from pg_stat_get_activity(null) a, lateral (select virtualxid from pg_lock_status()
    where pid = a.pid and locktype = 'virtualxid' and virtualxid = virtualtransaction offset 0) l
  where a.pid <> pg_backend_pid()
    -- Listing the locks is slow, and is left out when all sessions are idle.
    and a.state is distinct from 'idle' and a.datid = (select oid from pg_database where datname = current_database())
    -- The type of another user's process is hidden. Autovacuum has no user.
    and a.usesysid is not null and coalesce(a.backend_type, 'client backend') = 'client backend';

-- A transaction that has only read can still write. Each that is open gets two seconds, and is then cut off.
create function :S.settle() returns void language plpgsql as $$
declare
  open text[] := array(select virtualxid from :S.open_transactions);
begin
  for round in 1..700 loop
    exit when open = '{}';
    if round = 200 then perform pg_terminate_backend(pid) from :S.open_transactions where virtualxid = any (open); end if;
    perform pg_sleep(0.01), pg_stat_clear_snapshot();
    open := array(select virtualxid from :S.open_transactions where virtualxid = any (open));
  end loop;
  if open <> '{}' then raise exception 'an open transaction does not end'; end if;
  if exists (select from pg_prepared_xacts where database = current_database()) then
    raise exception 'a prepared transaction was left';
  end if;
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
