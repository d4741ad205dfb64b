"""Stands in for one of Ansible's commands: hands itself to server.py, and starts the real command if that declines."""

import marshal
import os
import socket
import sys


def main(address, real_folder):
    command = [os.path.join(real_folder, os.path.basename(sys.argv[0])), *sys.argv[1:]]
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect(address)
        socket.send_fds(connection, [b"."], [0, 1, 2])
        connection.sendall(marshal.dumps((command, os.getcwd(), dict(os.environ))))
        connection.shutdown(socket.SHUT_WR)
        answer = connection.recv(16)
    if answer == b"declined":
        os.execv(command[0], command)
    sys.exit(int(answer) if answer else "Traceback: the command ended without a status.")
