---
tenant_customer:
  name: ACME
  full_name: Acme Ltd
  billing_id: "0123"
  contact_name: IT Desk
  contact_email: it@acme.example
  primary_domain: acme.example
  domains:
    - acme.example
    - shop.example
  parent: CSP
  location: Location One
  address: "1 High Street\nLeeds"
  phone: +44 113 496 0000
  roles:
    set:
      - AD Sync Service Administrator
      - AD Sync User
      - API Access
      - BlackBerry 5 Service Administrator
      - BlackBerry 5 User
      - Citrix Service Administrator
      - Citrix User
      - Customer Administrator
      - Customer Relationship Management 2011 Service Administrator
      - Customer Relationship Management 2011 User
      - DNS Service Administrator
      - Exchange Users
      - File Sharing Service Administrator
      - File Sharing User
      - Help Desk
      - Hosted Apps and Desktops Service Administrator
      - Hosted Apps and Desktops User
      - Hosted Exchange Service Administrator
      - Hosted Exchange User
      - Lync 2010 for Hosters Service Administrator
      - Lync 2010 for Hosters User
      - Lync Enterprise Service Administrator
      - Lync Enterprise User
      - Mail Archiving Service Administrator
      - Mail Archiving User
      - Microsoft SQL Server Hosting Service Administrator
      - Microsoft SQL Server Hosting User
      - My Exchange Service
      - MySQL Service Administrator
      - MySQL User
      - Office Communication Server 2007 Service Administrator
      - Office Communication Server 2007 User
      - Reporting Users
      - Reseller Service Administrator
      - Reseller User
      - Service Administrator
      - SharePoint 2010 Service Administrator
      - SharePoint 2010 User
      - User Administrator
      - User and Service Administrator
      - Virtual Machine Service Administrator
      - Virtual Machine User
      - Windows Web-Hosting Service Administrator
      - Windows Web-Hosting User
  password_policy:
    minimum_length: 9
    banner_display_days: 0
    change_at_next_logon: false
    allow_never_expires: true
  enabled: true
  properties:
    City: !unsafe "{{ x }}"
    Country: 'NO'
    isPrepay: "0"

tenant_services:
  - name: FSS
    user_limit: 5
    billed: false
    customer_plan: Basic
    properties:
      QuotaMB: "1024"
      FileShareServer: FILES01
  - name: HostedAppsandDesktops
    billed: true
    user_plans:
      - DESKTOPS
      - OFFICEAPPS
      - DEVTOOLS
    customer_plan: SharedsiteWebInterfacemode
    offerings:
      - Ledger01
  - name: HE
    version: "2010"
    billed: true
    user_plans:
      - name: EX_BASIC
        properties:
          MailboxSizeMB: "2048"
      - name: EX_FULL
        user_limit: 10
        properties:
          MailboxSizeMB: "9000"
    customer_plan:
      name: PublicFolders
      properties:
        MaxRecipients: "50"
    settings:
      authoritativedomains:
        domain:
          - acme.example
      domains:
        domain:
          - '@type': authoritative
            '#text': acme.example
      UpdateEmailAddressPolicy: false
      mailboxstoragelimit: Unlimited
      publicfolder:
        overridetemplate: false
        create: true
        storagelimit: Unlimited
        warninglimit: Unlimited
        itemlimit: Unlimited
  - name: MySQL
    billed: true
    customer_plan: Default
    settings:
      resourceconfiguration:
        resource:
          - name: Databases
            limit: "4"
          - name: Storage
            limit: "500"
  - name: SharePoint2010
    billed: true
    user_plans:
      - STANDARD
    customer_plan: Default
    settings:
      resourceconfiguration:
        resource:
          - name: Databases
            limit: "1"
          - name: Storage
            limit: "500"
  - name: SharePoint2010
    instance: Intranet
    billed: true
    user_plans:
      - STANDARD
    customer_plan: Default
    properties:
      SiteTitle: "1e3"
    settings:
      resourceconfiguration:
        resource:
          - name: Databases
            limit: "1"
          - name: Storage
            limit: "500"

tenant_users:
  - name: zed
    upn: zed@acme.example
    full_name: zed
    first_name: zed
    last_name: Default Lastname
    primary_email: zed@acme.example
    roles:
      set:
        - Customer Administrator
        - Exchange Users
        - My Exchange Service
        - Reporting Users
        - Service Administrator
        - User Administrator
        - User and Service Administrator
    enabled: true
    services:
      - name: HE
        user_plans:
          - EX_FULL
  - name: kim
    upn: kim@acme.example
    full_name: !unsafe "{{ 1+1 }}"
    first_name: kim
    last_name: Default Lastname
    department: "0123"
    account_expires: "2099-01-31"
    password_never_expires: true
    primary_email: kim@shop.example
    email_addresses:
      - k@acme.example
      - kim@shop.example
    roles:
      set:
        - Exchange Users
        - Help Desk
        - Hosted Apps and Desktops User
        - My Exchange Service
        - Reporting Users
    enabled: true
    properties:
      title: 'NO'
    additional_properties:
      c: 'NO'
    settings:
      customfield1: 'null'
    services:
      - name: HostedAppsandDesktops
        user_plans:
          - DESKTOPS
          - OFFICEAPPS
        offerings:
          - Ledger01
      - name: HE
        user_plans:
          - name: EX_BASIC
            properties:
              MailboxSizeMB: "1"
      - name: SharePoint2010
        user_plans:
          - STANDARD
      - name: SharePoint2010
        instance: Intranet
        user_plans:
          - STANDARD
  - name: away
    upn: away_ACME@acme.example
    full_name: away
    first_name: away
    last_name: Default Lastname
    primary_email: away_acme@acme.example
    roles:
      set:
        - Reporting Users
    enabled: false
    services:
      - name: FSS
        user_plans:
          - READ

tenant_contacts:
  - name: Auditor
    email: audit@ledger.example
    country: 'NO'
    postcode: "0150"
    alias: auditor
    hidden: false

tenant_distribution_groups:
  - name: All
    email: all@acme.example
    group_type: Universal_Distribution
    require_sender_authentication: false
    join_restriction: Closed
    depart_restriction: Closed
    moderation_notifications: false
    alias: all
    hidden: true
    members:
      - sales@acme.example
      - zed@acme.example
    owners:
      - zed@acme.example
  - name: Sales
    email: sales@acme.example
    group_type: Universal_Distribution
    require_sender_authentication: false
    join_restriction: Closed
    depart_restriction: Closed
    moderation_notifications: false
    alias: sales
    hidden: false
    members:
      - all@acme.example
      - audit@ledger.example
      - kim@shop.example
    send_as:
      - kim@shop.example

tenant_approval_providers:
  - name: Workflow Managers
    managers: 1
    timeout_days: 7
    reminder_days: 2
  - name: Workflow Groups
    groups:
      - name: Gate
        members_to_approve: 1
        members:
          - zed_ACME
        timeout_days: 7
        reminder_days: 2
        subscriptions:
          - scope: services
            service: DNS
            event: Provision
            access: Object
