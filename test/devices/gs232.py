"""A Yaesu GS-232A controller on a pseudo-terminal. It prints the terminal's name, and then each order that it gets."""

import os
import tty

controller, terminal = os.openpty()
tty.setraw(terminal)
print(os.ttyname(terminal), flush=True)
angles, heard = [10, 0], b""
while True:
    *commands, heard = (heard + os.read(controller, 64)).replace(b"\n", b"\r").split(b"\r")
    for command in (one.strip().decode() for one in commands):
        if command == "C2":
            os.write(controller, "+0{:03d}+0{:03d}\r\n".format(*angles).encode())
        elif command:
            print(command, flush=True)
        if command.startswith("W"):
            angles = [int(angle) for angle in command[1:].split()]
