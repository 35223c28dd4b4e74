"""Takes one of the steps in which Ironic deploys a node, and prints what it saw as JSON."""

import json
import sys
import time

import sushy

url, password, step, *arguments = sys.argv[1:]
auth = sushy.auth.SessionAuth("root", password)
system = sushy.Sushy(url + "/redfish/v1", auth=auth, verify=False).get_system()
[drive] = system.managers[0].virtual_media.get_members()


def set_power(reset_type, state):
    system.reset_system(reset_type)
    system.refresh()
    while system.power_state != state:
        time.sleep(0.05)
        system.refresh()


def boot_from(source, duration):
    set_power(sushy.ResetType.FORCE_OFF, sushy.PowerState.OFF)
    system.set_system_boot_options(source, enabled=duration)
    set_power(sushy.ResetType.ON, sushy.PowerState.ON)
    drive.refresh()
    return {"power": system.power_state.value, "inserted": drive.inserted}


def inspect():
    [storage] = system.storage.get_members()
    return {
        "power": system.power_state.value,
        "bootMode": system.boot.mode.value,
        "architecture": system.processors.summary.architecture.value,
        "threads": system.processors.summary.count,
        "memoryGiB": system.json["MemorySummary"]["TotalSystemMemoryGiB"],
        "diskBytes": [one.capacity_bytes for one in storage.drives if one.capacity_bytes],
        "macs": list(system.ethernet_interfaces.summary),
    }


def deploy(image):
    drive.insert_media(image)
    return boot_from(sushy.BootSource.CD, sushy.BootSourceOverrideEnabled.ONCE)


def finish():
    drive.eject_media()
    return boot_from(sushy.BootSource.HDD, sushy.BootSourceOverrideEnabled.CONTINUOUS)


print(json.dumps({"inspect": inspect, "deploy": deploy, "finish": finish}[step](*arguments)))
auth.close()
