- hosts: localhost
  connection: local
  gather_facts: false
  vars:
    login: &login
      baseuri: "{{ address }}"
      username: root
      password: "{{ password }}"
      timeout: 60
    queries:
      Systems:
        - GetSystemInventory
        - GetCpuInventory
        - GetMemoryInventory
        - GetNicInventory
        - GetDiskInventory
        - GetHealthReport
        - GetBootOverride
      Chassis: [GetFanInventory, GetPsuInventory, GetChassisPower, GetChassisThermals]
      Manager: [GetManagerNicInventory, GetVirtualMedia, GetLogs, GetNetworkProtocols]
      Update: [GetFirmwareInventory]
  tasks:
    - community.general.redfish_info:
        <<: *login
        category: "{{ item.key }}"
        command: "{{ item.value }}"
      loop: "{{ queries | dict2items }}"
      register: facts

    - community.general.redfish_command:
        <<: *login
        category: Systems
        command: [SetOneTimeBoot, PowerOn]
        bootdevice: Pxe

    - community.general.redfish_command:
        <<: *login
        category: Manager
        command: VirtualMediaInsert
        virtual_media: { image_url: "{{ iso }}", media_types: [CD] }

    - community.general.redfish_command:
        <<: *login
        category: Accounts
        command: AddUser
        new_username: deployer
        new_password: "{{ password }}"
        roleid: Operator

    - ansible.builtin.copy:
        content: "{{ facts.results | map(attribute='redfish_facts') | list | to_json }}"
        dest: "{{ report }}"
