/** CREATE DATABASE copies what is in a database, and not its settings, rights, owner, limit and comment. */
import type { Client } from 'pg';

/** Their values are lists, which only Postgres can quote again. */
const LISTS = `'search_path', 'temp_tablespaces', 'session_preload_libraries', 'local_preload_libraries'`;

const STATEMENTS = `
with source as (select * from pg_database where datname = $1)
select format(case when lower(name) in (${LISTS})
    then 'select pg_catalog.set_config(%2$L, %3$L, true); alter %1$s set %2$I from current'
    else 'alter %1$s set %2$I = %3$L' end,
  concat('role ' || nullif(setrole, 0)::regrole || ' in ', format('database %I', $2::text)), name, value) as statement
from source join pg_db_role_setting on setdatabase = source.oid, unnest(setconfig) setting,
  split_part(setting, '=', 1) name, substr(setting, length(name) + 2) value
union all select format('comment on database %I is %L', $2, comment)
  from source, shobj_description(oid, 'pg_database') comment where comment is not null
union all select format('alter database %I connection limit %s', $2, datconnlimit) from source where datconnlimit >= 0
union all select format('alter database %I owner to %s', $2, datdba::regrole) from source
  where pg_get_userbyid(datdba) <> current_user
union all select format('revoke all on database %I from public, %s', $2, datdba::regrole) from source where datacl is not null
union all select format('grant %s on database %I to %s %s', privilege_type, $2,
    coalesce(nullif(grantee, 0)::regrole::text, 'public'), case when is_grantable then 'with grant option' end)
  from source, aclexplode(datacl)`;

export async function copyProperties(server: Client, from: string, to: string): Promise<void> {
  const { rows } = await server.query<{ statement: string }>(STATEMENTS, [from, to]);
  if (rows.length) await server.query(rows.map(({ statement }) => statement).join(';'));
}
