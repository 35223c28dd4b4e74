"""Does with sushy what Ironic does to a node, and prints what it saw as JSON."""

import json
import sys
import time

import sushy

url, password, iso, firmware = sys.argv[1:]
auth = sushy.auth.SessionAuth("root", password)
root = sushy.Sushy(url + "/redfish/v1", auth=auth, verify=False)


def until(condition):
    while not condition():
        time.sleep(0.05)


def power_state():
    system.refresh()
    return system.power_state


system = root.get_system()
[manager] = system.managers
[chassis] = system.chassis
[storage] = system.storage.get_members()

seen = {
    "manufacturer": system.manufacturer,
    "bios": system.bios_version,
    "memoryGiB": system.memory_summary.size_gib,
    "threads": system.processors.summary.count,
    "architecture": system.processors.summary.architecture.value,
    "macs": len(system.ethernet_interfaces.summary),
    "drives": len([drive for drive in storage.drives if drive.capacity_bytes]),
    "simpleDrives": len(system.simple_storage.disks_sizes_bytes),
    "fans": len(chassis.thermal.fans),
    "supplies": len(chassis.power.power_supplies),
    "managerResets": sorted(kind.value for kind in manager.get_allowed_reset_manager_values()),
}

[drive] = manager.virtual_media.get_members()
drive.insert_media(iso)
seen["medium"] = manager.virtual_media.get_member(drive.path).image_name

system.set_system_boot_options(
    sushy.BootSource.CD, enabled=sushy.BootSourceOverrideEnabled.ONCE, mode=sushy.BootSourceOverrideMode.UEFI
)
system.reset_system(sushy.ResetType.ON)
until(lambda: power_state() == sushy.PowerState.ON)
until(lambda: root.get_system().boot.enabled == sushy.BootSourceOverrideEnabled.DISABLED)

monitor = root.get_update_service().simple_update(firmware)
until(lambda: monitor.get_task().task_state != sushy.TaskState.RUNNING)
seen["update"] = monitor.get_task().task_state.value

try:
    drive.insert_media(iso)
except sushy.exceptions.HTTPError as error:
    seen["refusal"] = error.code

auth.close()
print(json.dumps(seen))
