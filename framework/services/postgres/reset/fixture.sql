-- Notes which changes of the schema came through the fixture's own connections. A catalog's row is the fixture's when
-- a row here has the same `xmin`. A row that is not exact says only that the fixture may have changed something.
create unlogged table :S.by_fixture (is_exact boolean);

create function :S.note_fixture() returns event_trigger language plpgsql security definer as $$
begin
  if current_setting('application_name') = ':FIXTURE' then insert into :S.by_fixture values (true); end if;
end $$;

do $$
begin
  create event trigger :S on ddl_command_end execute function :S.note_fixture();
  -- It is in no schema, so `pg_dump -N` would dump it without its function. What belongs to an extension is left out.
  alter extension plpgsql add event trigger :S;
exception when insufficient_privilege then
  -- The fixture then adds the rows that are not exact.
end $$;
