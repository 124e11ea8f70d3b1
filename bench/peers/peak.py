"""The peak of a command's resident memory in bytes, as Linux has it while the command runs."""

import json
import re
import subprocess
import sys
from pathlib import Path


def main():
    given = json.load(sys.stdin)
    # The count that wait4 returns would include this interpreter, from before the exec.
    with subprocess.Popen(given["command"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as child:
        child.stdin.write(json.dumps(given["input"]).encode())
        child.stdin.close()
        peak = 0
        while found := re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{child.pid}/status").read_text()):
            peak = 1024 * int(found[1])
    print(peak)


main()
