/**
 * Finds the tables that may have changed in the write-ahead log, so that the reset need not read the others. It is a
 * shortcut only: where `written()` gives null, every table and catalog is read.
 */
import { S } from './state.js';

/** From here on, a transaction can flush the log, and a sequence's whole state can be read by a function. */
export const VERSION_WITH_SHORTCUTS = 18;

/** Reading this much of the log, which all databases share, takes about as long as reading the tables and catalogs. */
const BYTES_WORTH_READING = `(select 100000 + 2000 * count(*) + 5 * coalesce(sum(size), 0) from ${S}.seeded)`;

const UNKNOWN = `create function ${S}.written() returns oid[] language sql as 'select null::oid[]';`;

const FROM_THE_LOG = `
create or replace function ${S}.written() returns oid[] language plpgsql as $body$
declare
  since pg_lsn := (select log_position from ${S}.state);
  until pg_lsn;
  ids oid[];
begin
  if since is null or pg_current_wal_insert_lsn() - since > ${BYTES_WORTH_READING} then return null; end if;
  -- Only what is flushed can be read.
  until := pg_logical_emit_message(false, '${S}', '', true);
  ids := array(select coalesce(pg_filenode_relation(reltablespace, relfilenode), 0) from (
    select distinct reltablespace, relfilenode from ${S}.pg_get_wal_block_info(since, until, false)
    where reldatabase in (0, (select oid from pg_database where datname = current_database()))
      -- Merely reading a table can tidy its pages, which is logged too.
      and resource_manager in ('Heap', 'Heap2') and record_type not like 'PRUNE%') files);
  -- A catalog, or a file that is gone.
  return case when 16384 <= all (ids) then ids end;
exception when others then
  return null;
end $body$;`;

/** The function is taken out of its extension, so that the application finds no extension that it did not make. */
const INSTALL = `
do $$
begin
  -- Elsewhere a flush waits for the disk, or the message reaches those who follow the log.
  if current_setting('fsync')::boolean or current_setting('wal_level') = 'logical' then return; end if;
  create extension pg_walinspect schema ${S};
  alter extension pg_walinspect drop function ${S}.pg_get_wal_block_info;
  drop extension pg_walinspect;
  ${FROM_THE_LOG}
exception when others then
  -- It takes a superuser, and a server that has the extension.
end $$;`;

export function writtenTables(majorVersion: number): string {
  return UNKNOWN + (majorVersion >= VERSION_WITH_SHORTCUTS ? INSTALL : '');
}
