"""Logs in to a site on this machine with paramiko, asyncssh or libssh, and transfers a file.

Usage: python-client.py LIBRARY PORT USER KEY_FILE PASSWORD FOLDER
It sends FOLDER/sent, fetches it back as FOLDER/fetched, and prints what it saw as JSON. libssh only makes a link.
"""

import asyncio
import ctypes
import json
import sys

HOST = "127.0.0.1"


def with_paramiko(port, user, key_file, password, folder):
    import paramiko

    def connect(**credentials):
        client = paramiko.SSHClient()
        client.set_missing_host_key_policy(paramiko.AutoAddPolicy())
        client.connect(HOST, port, user, allow_agent=False, look_for_keys=False, **credentials)
        return client

    with connect(password=password) as client:
        _, output, errors = client.exec_command("string hello; print absent")
        seen = {"output": output.read().decode(), "errors": errors.read().decode()}
        seen["status"] = output.channel.recv_exit_status()
        terminal = client.invoke_shell()
        terminal.send("string [plus 40 2]\rlogout\r")
        seen["screen"] = terminal.makefile("rb").read().decode()
    with connect(key_filename=key_file) as client, client.open_sftp() as sftp:
        sftp.mkdir("box")
        sftp.put(f"{folder}/sent", "box/first")
        sftp.posix_rename("box/first", "box/second")
        sftp.symlink("box/second", "shortcut")
        sftp.get("shortcut", f"{folder}/fetched")
        return {**seen, "names": sftp.listdir("box")}


async def with_asyncssh(port, user, key_file, password, folder):
    import asyncssh

    def connect(**credentials):
        return asyncssh.connect(HOST, port, username=user, known_hosts=None, config=None, agent_path=None, **credentials)

    async with connect(password=password, client_keys=None) as client:
        result = await client.run("string hello; print absent")
        seen = {"output": result.stdout, "errors": result.stderr, "status": result.exit_status}
        seen["screen"] = (await client.run(term_type="xterm", input="string [plus 40 2]\rlogout\r")).stdout
    async with connect(client_keys=[key_file]) as client, client.start_sftp_client() as sftp:
        await sftp.mkdir("box")
        await sftp.put(f"{folder}/sent", "box/first", preserve=True)
        await sftp.posix_rename("box/first", "box/second")
        await sftp.symlink("box/second", "shortcut")
        await sftp.get("shortcut", f"{folder}/fetched", follow_symlinks=True)
        return {**seen, "names": [name for name in await sftp.listdir("box") if name not in (".", "..")]}


def with_libssh(port, user, _key_file, password, _folder):
    ssh = ctypes.CDLL("libssh.so.4")
    ssh.ssh_new.restype = ssh.sftp_new.restype = ctypes.c_void_p
    session = ctypes.c_void_p(ssh.ssh_new())
    host_option, port_option, user_option = 0, 2, 4
    for option, value in (host_option, HOST), (port_option, str(port)), (user_option, user):
        ssh.ssh_options_set(session, option, value.encode())
    process_config_option = 38
    ssh.ssh_options_set(session, process_config_option, ctypes.byref(ctypes.c_bool(False)))
    assert ssh.ssh_connect(session) == 0
    assert ssh.ssh_userauth_password(session, None, password.encode()) == 0
    sftp = ctypes.c_void_p(ssh.sftp_new(session))
    return [ssh.sftp_init(sftp), ssh.sftp_symlink(sftp, b"memo", b"shortcut")]


library, port, *rest = sys.argv[1:]
clients = {"paramiko": with_paramiko, "asyncssh": lambda *given: asyncio.run(with_asyncssh(*given)), "libssh": with_libssh}
print(json.dumps(clients[library](int(port), *rest)))
