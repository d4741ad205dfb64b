---
ancestor: null
releases:
  1.0.0:
    changes:
      release_summary: The first release. It has not yet run against a live server.
    fragments:
      - first.yml
    modules:
      - description: Send a request as XML
        name: cpsm_api
        namespace: ''
      - description: Accept or reject an approval request
        name: cpsm_approval
        namespace: ''
      - description: Manage who must approve a customer's changes
        name: cpsm_approval_provider
        namespace: ''
      - description: Manage an Exchange contact
        name: cpsm_contact
        namespace: ''
      - description: Manage a customer
        name: cpsm_customer
        namespace: ''
      - description: Manage an Exchange distribution group
        name: cpsm_distribution_group
        namespace: ''
      - description: Read customers, users, services and the rest
        name: cpsm_info
        namespace: ''
      - description: Manage a location
        name: cpsm_location
        namespace: ''
      - description: Run a report
        name: cpsm_report_info
        namespace: ''
      - description: Check this collection's assumptions against a server
        name: cpsm_selftest
        namespace: ''
      - description: Manage a customer's or a user's service
        name: cpsm_service
        namespace: ''
      - description: Describe an existing tenant
        name: cpsm_tenant_info
        namespace: ''
      - description: Manage a user
        name: cpsm_user
        namespace: ''
      - description: Manage many users and their services at once
        name: cpsm_users
        namespace: ''
      - description: Wait for provisioning requests
        name: cpsm_wait
        namespace: ''
    plugins:
      filter:
        - description: Turn a survey answer into a list
          name: answer_lines
          namespace: null
        - description: Turn a survey answer into services
          name: answer_services
          namespace: null
        - description: Drop the blank answers of a survey
          name: answered
          namespace: null
        - description: Find variables that nearly match a role's
          name: misspelt_variables
          namespace: null
        - description: Write a tenant as a tenant file
          name: tenant_yaml
          namespace: null
      inventory:
        - description: CPSM customers as hosts
          name: customers
          namespace: null
      lookup:
        - description: Read users from a spreadsheet
          name: roster
          namespace: null
        - description: Check a tenant without a server
          name: tenant_problems
          namespace: null
    release_date: '2026-12-20'
  1.1.0:
    changes:
      bugfixes:
        - A task with ``until`` or ``retries`` sends its request again after a rejected
          login, as it does on another host.
        - A task's ``timeout``, and Ctrl-C, end a task at once while it reads several
          things in parallel.
        - On ansible-core 2.19 and later, a variable of ``user_onboard`` that is ``omit``
          is not given. It was sent as ``<<Omit>>``, also as a password.
        - On ansible-core 2.19 and later, survey answers are used as typed. ``Null``
          was dropped, ``0123`` and ``+441234567890`` were refused as numbers, and
          the code ``NULL`` made a customer under another code. A blank required answer
          is refused by name.
        - The AWX example's ``onboard.yml`` fails without its survey. On a fleet it
          passed over every tenant. Copy it and the surveys again, which also keeps
          its answers as typed.
        - The AWX example's execution environment is based on UBI 9 with Python 3.12.
          ansible-builder could not build the former one.
        - The playbooks ``onboard``, ``drift`` and ``joiner`` refuse, in check mode
          too, what would fail the real run halfway. If an earlier play of yours supplies
          what they lack, give ``tenant_strict=false`` or ``user_onboard_strict=false``.
          The roles are as before.
        - The playbooks fail when no host matches ``cpsm_hosts``, or when ``--limit``
          leaves none or only customers without a description. They ended with status
          0.
        - The playbooks pass the controller's ``CPSM_*`` variables to a jump host,
          where they win over that host's own. ``cpsm_ca_path`` names the CA certificates
          there.
        - The playbooks try the login once before they run on several hosts, so a
          wrong password does not lock the API account.
        - all modules - a name that the server stores in another Unicode form is found.
          ``state=absent`` passed and left it.
        - all modules - a plan without a name in the server's reply no longer ends
          in a traceback.
        - all modules - concurrent reads no longer share an ASP.NET session, whose
          requests IIS serves in turn.
        - all modules - nothing is removed unless every name, UPN, address or id that
          is given fits. Groups or contacts of one name are told apart by ``email``.
        - all modules - proxies are read from the environment alone. Asking macOS
          for its settings could crash Ansible's worker.
        - cpsm_customer, cpsm_user, cpsm_users, cpsm_service - such properties are
          skipped with a warning, and never written back.
        - cpsm_distribution_group - a group whose only wanted sender awaits approval
          keeps its present senders, and is not opened.
        - cpsm_distribution_group - a member, owner or sender whose text fits two
          recipients, such as one user's UPN and another's address, is an error. It
          meant one or the other, depending on the present members. Give the user's
          name, also in an old export.
        - cpsm_distribution_group - owners are sent under the tag that the server
          shows, or else the guide's. Another could empty the list.
        - cpsm_distribution_group - removing a member who no longer exists is a warning,
          not a failure on every run.
        - cpsm_distribution_group, cpsm_contact, cpsm_user, cpsm_users - an address
          that another recipient holds is refused. Creating a group or contact with
          it renamed and overwrote the holder.
        - cpsm_distribution_group, cpsm_user, cpsm_users, cpsm_contact - warn when
          a group loses its last ``accept_from`` entry, which opens it to anybody.
        - cpsm_report_info - a TSV report that ends in several lines of indentation
          is read.
        - cpsm_service - Hosted Exchange is provisioned with the version and customer
          plan that the server shows as defaults, and its two blocks of domains are
          sent together.
        - cpsm_service - a new service is sent every wanted property and setting,
          also one that equals the default shown.
        - cpsm_service, cpsm_info, cpsm_tenant_info - with several locations, each
          ``Reseller`` service goes by its full name. A bare ``Reseller`` is refused
          unless the customer has just one, as it could hit the wrong location.
        - cpsm_service, cpsm_users - a user's new service with no plan gets the one
          that the server shows as the default, and is refused where there is no single
          default.
        - cpsm_tenant_info - a member is named by a text that fits nobody else, so
          a rebuilt group gets the right person.
        - cpsm_tenant_info - a user whose creation awaits approval is no longer exported
          as deprovisioned, which would have deprovisioned that user after the approval.
        - cpsm_tenant_info - an export rebuilds its tenant where a member is deprovisioned,
          an address is in a dropped domain, a limit is below the number of holders,
          or a user holds a plan or role that the customer has lost. What could not
          be created again is left out with a warning, and listed in ``tenant_left_out``.
        - cpsm_tenant_info - chosen address formats and a grouped OU structure are
          exported. So are a blank surname, and an empty list of roles or of a service's
          user plans, which a rebuild filled with defaults.
        - cpsm_tenant_info - properties that the server maintains itself, such as
          ``MailBoxGuid`` and ``Locked``, are not exported.
        - cpsm_tenant_info - the property ``MinimumPasswordAge`` is no longer taken
          for a secret and left out.
        - cpsm_users, tenant role - a new user who shares the local part or the full
          name of an unlisted one whose data would go is refused. An entry whose UPN
          had changed made a second user, and the first was deleted.
        - cpsm_users, tenant role - once a step has failed, nothing is deprovisioned
          or deleted.
        - roster lookup - a file that holds nobody stops ``unlisted`` from hitting
          anybody, also beside other files.
        - roster lookup - a number keeps the zeros or the plus that its format shows,
          and a merged cell counts for all its rows.
        - roster lookup - a person's name under the heading Name is no longer taken
          for the logon name.
        - roster lookup - a second table above the header, rows that a stray quote
          swallows, a formula's ``0`` as a name, and names or phone numbers that a
          spreadsheet has turned into dates or sums are refused. An expiry of 1601-01-01
          means never.
        - roster lookup - a workbook's error cells and uncalculated formulas are refused.
          They read as blank, so a row of ``#REF!`` made its user unlisted.
        - roster lookup - text damaged by an ASCII export is refused. Masked passwords,
          .NET type names, csvde's hexadecimal text and address prefixes are no longer
          taken as values, and ``proxyAddresses`` keeps addresses without a prefix.
        - roster lookup - the count of problems is the true count.
        - roster lookup - totals, section titles, a second header, a pick list on
          another sheet and built-in accounts of Active Directory no longer become
          users. Hidden and struck rows, and users above the header, get a warning.
        - tenant role - a service that is listed under both its names is refused as
          a duplicate.
        - user_offboard role - a contact with the leaver's name, or two groups of
          one name, stopped the run before the account was disabled. Now the account
          is disabled whatever else fails, also before it is deprovisioned or deleted,
          and the run fails after that.
        - user_offboard role - an address that is one user's UPN and another's mail
          address is refused.
        - user_onboard role - a ``state`` in ``user_onboard_options`` that removes
          the user is refused.
        - user_onboard role - a joiner with a taken name overwrote the colleague.
          A user with another UPN or surname is now refused, unless ``user_onboard_update``
          is true.
        - user_onboard, user_offboard, tenant_offboard roles - a mistyped name no
          longer gets an error about ``create``, which nobody gave.
      major_changes:
        - The playbook ``plan`` shows what would change, and saves it as Markdown
          or JSON. ``tenant_expect_plan`` applies just that plan.
        - cpsm_tenant - plans a whole tenant, refuses all its problems in one message,
          and orders the changes. Retiring a plan, replacing a leaver at the limit
          and a rebrand each take one run. The role ``tenant`` calls it.
      minor_changes:
        - An unchanged tenant takes about as many requests as its export, and services
          that are provisioned together share one wait.
        - Examples for GitHub Actions, GitLab CI and an AWX workflow plan a change,
          apply just the reviewed plan, and check for drift.
        - The AWX example's surveys ask for a leaver's successor and last plans, and
          whether a joiner may overwrite a namesake.
        - The playbook ``usage`` writes each customer's seats as ``usage.csv``, ``seats.csv``
          and ``usage.html``, and compares them with an earlier month. The modules
          ``cpsm_usage_info`` and ``usage_report`` do the same in your own playbooks.
        - The playbooks ``fleet_plan``, ``fleet_apply`` and ``fleet_drift`` read each
          tenant's file from a folder when they run, so AWX keeps no stale copy of
          it. The inventory plugin ``tenants`` makes each of those files a host.
        - The playbooks ``onboard``, ``drift`` and ``export`` also publish each customer's
          outcome under a key of its own, such as ``cpsm_onboard_ACME``, which survives
          AWX's job slicing.
        - The roles reserve new variables. They are ``tenant_src``, ``tenant_strict``,
          ``tenant_revive``, ``tenant_expect_plan``, ``tenant_expect_customer``, ``tenant_first_passwords``,
          ``tenant_left_out``, ``tenant_unmanaged_fields``, and those of ``user_onboard``
          and ``user_offboard`` below. Rename a variable of your own that has such
          a name.
        - '``docs/tenant.schema.json`` lets an editor complete and check tenant files.'
        - all modules - ``Retry-After`` is honoured for up to 60 seconds, and a 401
          that offers only Negotiate or NTLM says that Basic authentication is switched
          off.
        - all modules - a change that does not show at once is read again for some
          seconds before the task fails.
        - all modules - a request for many users that gets HTTP 413 or times out is
          halved.
        - all modules - a value that breaks the ``mandatory`` or ``validation`` rule
          of its property gets a warning.
        - cpsm_customer, cpsm_service, cpsm_user, cpsm_users - a property whose value
          the server masks is treated as a password is, and follows ``update_password``.
        - cpsm_customer, cpsm_tenant - warn that disabling a reseller leaves its customers
          enabled.
        - cpsm_info - ``gather=users`` without ``customer`` searches every customer,
          where it was refused. Users take the filters ``address``, ``role`` and ``enabled``,
          and customers take ``domain``.
        - cpsm_selftest - also tries lagging reads, masked secrets, relay domains,
          owners and the day of a password's expiry.
        - cpsm_service - ``mail_domains`` sets the type of each domain of Hosted Exchange.
          Tasks warn of addresses in a domain that is not authoritative.
        - cpsm_tenant, cpsm_users, tenant role - ``first_passwords`` (``tenant_first_passwords``)
          gives each new user without a password a random one, and saves it in a CSV
          file on the controller before it is sent. Without it, the task warns that
          nobody knows the password.
        - cpsm_tenant_info - ``secrets_left_out`` names the secret properties that
          a rebuild needs.
        - cpsm_tenant_info - a new export says ``tenant_revive`` is false, so applying
          it later undoes no leaver and no suspension.
        - cpsm_user, cpsm_users - ``password_expires`` reads and sets the day on which
          a password expires.
        - cpsm_users, cpsm_tenant_info - ``concurrency`` also applies to reads of
          several users in one request, and to polling.
        - drift playbook - always lists what the server has and the description does
          not name, down to fields and list items. ``drift_strict`` fails on that,
          and ``drift_ignore`` accepts some of it.
        - roster lookup - add the options ``other_columns``, ``hidden_rows`` and ``customer``,
          and ``not:enabled`` and value maps in ``columns``. Empty unknown columns
          are passed over.
        - roster lookup - an error about headings lists all of them, with a ``columns``
          block to paste.
        - roster lookup - exports and templates of Microsoft 365, Entra, Google Workspace,
          ``Get-ADUser``, ``Get-Mailbox`` and csvde are read with no option. Guests,
          built-in accounts and addresses that CPSM cannot hold are left out with
          a warning, and a row that is left out never makes a user unlisted.
        - roster lookup - workbooks are also checked with openpyxl (``.xlsx``) or
          xlrd (``.xls``). With python-calamine alone they are read as before, with
          a warning of what could not be seen.
        - simulator - a mail address has one holder among a customer's users, groups
          and contacts, as in Exchange.
        - simulator - switches for more kinds of server, such as lagging reads, relay
          domains and masked secrets.
        - simulator - the time to create users' services, groups and contacts no longer
          grows with the size of the customer.
        - simulator - users and customers have the properties that a real server maintains
          itself, such as ``MailBoxGuid``.
        - tenant role - ``tenant_src`` reads a tenant file, in which a stray key is
          an error. ``tenant_result`` gains ``summary``, ``plan_id``, ``unmanaged``,
          ``left_off`` and ``msg``.
        - tenant role - warns when a run deletes a group's only owner or approver.
        - tenant role - with ``tenant_revive`` false, a disabled or deprovisioned
          user or customer stays so. Otherwise a warning names each one that comes
          back.
        - user_offboard role - ``user_offboard_successor`` takes over the leaver's
          group ownerships and seats in workflow groups. Without one, the role warns
          of each, and it always warns of an administrator. ``user_offboard_services``
          changes services, such as forwarding, just before the account is disabled.
          The leaver may be given by any mail address.
        - user_offboard, tenant_offboard roles - end by saying what to change in the
          tenant file.
        - user_onboard role - add ``user_onboard_first_passwords`` and ``user_onboard_update``.
          A group may be given by its address.
      release_summary: A tenant is planned whole before the first write. Playbooks,
        tenant files, exports and rosters of 1.0.0 keep working, but for the wrong
        results that the bug fixes name. It has not yet run against a live server.
    fragments:
      - 00-tenant.yml
      - exports.yml
      - people.yml
      - pipelines.yml
      - roster.yml
      - usage.yml
      - wire.yml
    modules:
      - description: Give a joiner an account, services and groups
        name: cpsm_joiner
        namespace: ''
      - description: Lock a leaver out, and hand over what the leaver held
        name: cpsm_leaver
        namespace: ''
      - description: Plan a whole tenant, then bring it in line
        name: cpsm_tenant
        namespace: ''
      - description: Count the seats of every customer
        name: cpsm_usage_info
        namespace: ''
      - description: Write counted seats as CSV files and a web page
        name: usage_report
        namespace: ''
    plugins:
      filter:
        - description: Give survey answers back as they were typed
          name: as_typed
          namespace: null
        - description: Say whether a tenant has drifted from its description
          name: drift_verdict
          namespace: null
        - description: Write plans as Markdown or JSON
          name: plan_document
          namespace: null
        - description: Shape outcomes for set\_stats so that they survive job slicing
          name: published
          namespace: null
      inventory:
        - description: Tenant files as hosts
          name: tenants
          namespace: null
      lookup:
        - description: The controller's CPSM\_\* variables as module options
          name: connection_options
          namespace: null
        - description: A host pattern that must match a host
          name: play_hosts
          namespace: null
        - description: The tenant files in a folder
          name: tenant_files
          namespace: null
    release_date: '2026-12-21'
  1.2.0:
    changes:
      bugfixes:
        - A customer for which the server lists no service at all fails the task,
          where it was taken to have no groups or contacts.
        - A field that the server does not show gives a warning, where it was taken
          to be blank.
        - A short secret no longer masks parts of ``plan_id``, of counts or of other
          text in results, and a password that equals a name no longer masks that
          name.
        - A user loses one of several plans also on a server that ignores ``enabled``
          in a user's plan.
        - Before Python 3.12, usage and searches of all customers read one customer
          at a time, whatever ``concurrency`` said.
        - HTTP 401 for one request, after the login has worked, is reported as a missing
          right and not as a wrong password.
        - Lists of groups and contacts are asked for with both ``pageindex`` and ``pagesize``,
          or with neither.
        - Runs on one controller that write to one tenant take turns. Two at once
          could both create a user, and each save another first password.
        - The manual's way to plan again, an empty commit, failed under GitHub's Rebase
          and merge, and GitLab did not require a branch to be up to date.
        - The playbook ``plan`` refuses a ``plan_dest`` that is a file of ``-e @file``,
          or any JSON file that describes a tenant.
        - cpsm_info - the filter ``domain`` returns every customer that holds the
          domain, not only the one whose primary domain it is.
        - cpsm_joiner - an existing user with another first name, or another full
          name where that is all there is to go by, is taken for a colleague and is
          not overwritten without ``update``.
        - cpsm_leaver - a leaver who is named by UPN is locked out even if the other
          users cannot be read.
        - cpsm_leaver - fails, after locking the user out, if the server does not
          show the members of a group that the user may be in. It left the user in
          that group in silence.
        - cpsm_service, cpsm_tenant - removing a service that has instances is refused
          without ``force``. It destroyed them unasked.
        - cpsm_tenant - ``unmanaged`` lists a primary domain or address that the description
          replaces and that would stay behind.
        - cpsm_tenant - a new customer is no longer refused for a user's service without
          user plans, for an unprovisioned service that lists no instances, or because
          the server rejects the filter by parent or lists no locations.
        - cpsm_tenant - a read that serves only to list ``unmanaged`` warns if it
          fails, and no longer stops the run.
        - cpsm_tenant - a reseller's first customer is checked against the services
          that the reseller can resell, not those that it has.
        - cpsm_tenant - a reviewed plan's id no longer fits a namesake who has replaced
          a user, a group that has filled, or a new instance.
        - cpsm_tenant - a user's service without any enabled plan, and a UPN that
          a leaver keeps, are refused before the first write.
        - cpsm_tenant - adding a domain that another customer has is refused, or with
          ``strict=false`` a warning. It passed in silence.
        - cpsm_tenant - one entry's ``wait_timeout`` no longer lowers that of the
          others.
        - cpsm_tenant - refusing many unknown members, and swapping many users between
          full plans, take linear time.
        - cpsm_tenant - while enabling a user awaits approval, changes to its services
          are held. They failed.
        - cpsm_tenant, cpsm_users - a user's first instance shows the whole service
          that it brings as a step, and its seat is counted.
        - cpsm_tenant, cpsm_users - nothing is destroyed after a failure, also under
          ``wait=false`` or after a refused removal. The other users in a refused
          batch of removals are no longer removed.
        - cpsm_tenant_info - services, contacts, groups, plans and properties are
          in order of name. Two exports of one tenant could differ.
        - cpsm_tenant_info - the types of Exchange's domains are in ``mail_domains``,
          and no longer under ``settings``, where they made a run refuse that option.
          A dropped domain is left out as ``service_field:HE/mail_domains/DOMAIN``.
        - cpsm_usage_info - counts a user's instances also where only FIND lists them.
        - demo - a rehearsal no longer writes into the file's real ``tenant_first_passwords``,
          and takes a reseller's customer.
        - fleet - ``tenant_revive`` in ``group_vars`` no longer beats a file's ``false``.
          With ``-e`` it still does.
        - fleet_apply - a user who was moved to another tenant's file could end with
          no account in either.
        - fleet_plan - a healthy tenant is no longer marked as failed when another
          fails.
        - fleet_plan, fleet_apply - a domain, UPN or address that another file or
          customer has is refused. Two new files with one domain both passed.
        - roster - a blank in a column that decides ``enabled`` gets a warning with
          the rows, also where ``Get-MgUser`` left the whole column empty.
        - roster - in a migration's list, the destination's address is suggested as
          the UPN. The status ``T`` is no longer suggested as enabled.
        - roster - rows that could be users are read again as in 1.0.0, with a warning
          at most. These are a ``?`` in a cell, words such as Total or Sum, a lone
          name, the name 0, logon names with spaces, a phone number that begins with
          a minus, and a date in a column of text.
        - roster - shared and room mailboxes are also left out of an export that marks
          them under Recipient type or Mailbox type.
        - roster - the suggested ``columns`` no longer say ``ignore`` for a column
          that may mark leavers, blocked users, guests, rooms or shared mailboxes,
          and a warning names such a column where it is passed over. If you pasted
          a block from 1.1.0, check each ``ignore`` in it.
        - tenant - beside ``tenant_src``, a variable that sets ``tenant_unlisted_users``
          to ``keep``, or ``tenant_max_removals`` to 10, now holds the file back.
          It was taken for the role's default, and ignored.
        - tenant files - ``!unsafe '0123'`` stays text on ansible-core 2.19 and later.
        - tenant files - a key that is given twice is refused, in ``tenant_src``,
          ``src`` and a fleet's folder. The last one won, so a lost ``-`` or a second
          ``tenant_users`` could delete a user, and Ansible's warning could print
          a password.
        - tenant files - a line that YAML folds into the text above it, a value that
          a comma cuts short, and an entry that is indented into another user's are
          refused. They were read with another meaning.
        - tenant files - a value that YAML takes for a comment, an anchor or ``Null``
          gets a warning. It vanished without a word.
        - tenant files - text with damaged accents, and a value in curly quotes, are
          no longer written to the server.
        - usage - a ``usage_previous`` that Excel saved is no longer refused where
          two codes became one number, and keeps its meaning where Excel expected
          another separator.
        - usage - a ``usage_previous`` that ends in the middle of a row is refused.
          A warning names the customers that it lacks, also if it has only its header.
          Every such seat looked new.
        - usage - where this count or the earlier one may be short, ``change`` is
          ``unsure``, and the page no longer adds the difference to the seats added
          or removed. A plan whose only seats have failed or are under way now has
          a row.
      major_changes:
        - cpsm_tenant, tenant - ``tenant_prune`` removes what the description does
          not name, and ``tenant_keep`` lists what always stays. With ``tenant_prune``,
          drift is just what a run would change or prune.
        - fleet_plan, fleet_apply, fleet_drift - all tenants are planned together
          by the new module ``cpsm_fleet`` before the first write. A reseller comes
          before its customers, and a tenant that gives up a domain or UPN before
          the one that takes it.
      minor_changes:
        - All modules - add ``secret_properties``, and ``tenant_secret_properties``
          to tenants, for secret properties whose names give nothing away.
        - An unknown role, property or option gets the nearest names, where there
          are more than twelve valid ones.
        - The example pipelines keep each apply's record, can install a private clone,
          and propose the server's changes in one pull request. The manual says how
          jobs take turns there and on AWX.
        - The playbook ``plan`` prints one line for each changed field, with what
          destroys first, in place of a JSON diff. The saved Markdown shows a changed
          limit, property or setting in the same way.
        - The playbooks ``onboard``, ``joiner``, ``leaver`` and ``offboard`` save
          what happened in ``record_dest``, also when they fail, and a failed run
          prints what became of each step. They warn that they do not use ``plan_dest``.
        - adopt, fleet_adopt - new playbooks that write what was done on the server
          into tenant files, and keep their comments and layout. ``adopt_only`` takes
          just some changes.
        - cpsm_joiner, cpsm_leaver - return their steps in ``plan``.
        - cpsm_selftest - tries, without writing, which questions the server answers,
          and says in ``costs`` what each "no" costs. ``sample_customer`` (``selftest_customer``)
          names a customer to look in.
        - cpsm_tenant - a plan's id now covers the server's ids of all that a step
          touches and all that goes with it, and ignores the order of entries. Ids
          of 1.1.0 do not match those of 1.2.0, so plan again after upgrading.
        - cpsm_tenant - a plan, service or domain that only disabled users still hold
          stays, with a warning. It stopped the whole run.
        - cpsm_tenant - each step has a ``ref``, and where known its ``origin``. A
          deletion shows a group's lists, and the lists that the deleted entity leaves.
        - cpsm_tenant - the results ``kept`` and ``unmanaged_defaults``. The playbook
          ``drift`` sums the defaults up in one line.
        - cpsm_tenant - with ``tenant_revive=true``, a warning names the disabled
          users whose entries lack ``enabled``, and so stay disabled.
        - cpsm_tenant, cpsm_tenant_info - the result ``unknown`` lists what the server
          did not show.
        - export - over an existing file, it keeps the keys that say how the file
          is applied, such as ``tenant_protected_users``.
        - export - roles and plans are written in brackets, and a large tenant needs
          less memory.
        - fleet_apply - ``--forks`` now limits the requests at once, and tenants share
          their waits for provisioning. ``fleet_tenants_at_once`` limits how many
          are changed side by side. ``record_dest`` is a folder.
        - fleet_plan, fleet_apply, fleet_drift - a host or a group can have a server
          of its own in ``fleet_connection``.
        - fleet_plan, fleet_apply, fleet_drift - the output and ``plan.md`` begin
          with a total and a table of the tenants that change. Unchanged tenants are
          only counted, and a step that many share is shown once.
        - joiner, leaver - ``user_onboard_tenant_file`` and ``user_offboard_tenant_file``
          make the same change in a tenant file. In the modules the option is ``tenant_file``.
        - roster - flags take yes and no in more languages.
        - roster - in ``columns``, ``leave_out`` marks rows that are no users, and
          several columns can go to ``enabled``.
        - roster - the list of mailboxes from the Exchange admin centre is read with
          no option.
        - simulator - a ``Reseller`` lists every service that its customers can have,
          not just three.
        - simulator - the dialect ``literal`` answers only what the vendor's guide,
          the recordings or a public client shows.
        - tenant - reads the new variables ``tenant_extends``, ``tenant_user_rules``,
          ``tenant_prune``, ``tenant_keep`` and ``tenant_secret_properties``. Rename
          a variable of your own that has one of these names.
        - tenant files - UTF-16 is read. An error gives the file and the line, and
          a YAML error names its cause, such as a merge conflict or no-break spaces.
          A large file is read several times as fast.
        - tenant files - ``tenant_extends`` merges packages into a tenant, and ``tenant_user_rules``
          gives services, groups and options to the users that match. ``examples/fleet``
          shows both.
        - tenant_problems - takes the path of a tenant file too.
        - tenant_users_file - an error about one of its users gives the file and the
          row.
        - usage - ``usage_previous`` may be a workbook.
        - usage - counts that may be short, and suspended customers, are marked in
          the page, under ``caution`` in the rows of ``cpsm_usage_info``, and in a
          last column of ``usage.csv`` that is there only if a row has a mark.
      release_summary: What leaves a tenant file can leave the server, what is done
        on the server can come back into the file, and a fleet is planned as a whole.
        Playbooks and stored files of 1.0.0 and 1.1.0 keep working, but for the wrong
        results that the fixes name. Plan again after upgrading, because plans have
        new ids. It has not yet run against a live server.
      security_fixes:
        - A ``!vault`` value in any field of a tenant shows only as changed in results
          and saved plans, and does not enter the plan's id.
        - A password no longer shows in a server's error when the users were given
          as JSON text, or the properties as ``K=v`` text.
        - On ansible-core 2.19 and later, a blank survey answer for ``tenant_expect_plan``
          or ``tenant_expect_customer`` is refused. It switched the check off.
        - On ansible-core 2.19 and later, a blank survey answer for an option such
          as ``user``, ``instance`` or ``create`` is refused, as on earlier versions.
          It counted as omitted, so that a task could remove a customer's whole service.
        - Properties with names such as ``UpdateServerPassword`` and ``ExchangePassword``
          count as secret, so results hide them and exports leave them out.
    fragments:
      - adopt.yml
      - fleet.yml
      - literal.yml
      - plan-and-pruning.yml
      - reading-and-secrets.yml
      - release.yml
      - tenant-files.yml
      - usage-marks.yml
      - user-lists.yml
    modules:
      - description: Write what was done on the server into a tenant file
        name: cpsm_adopt
        namespace: ''
      - description: Plan many tenants as a whole, then bring them in line
        name: cpsm_fleet
        namespace: ''
      - description: Give each host its own part of a fleet's result
        name: fleet_outcome
        namespace: ''
      - description: Begin and end this collection's own playbooks
        name: playbook_stage
        namespace: ''
    plugins:
      lookup:
        - description: The tenant as the role would read it
          name: tenant_description
          namespace: null
        - description: What an export keeps of the tenant file that it replaces
          name: tenant_policy
          namespace: null
    release_date: '2026-12-24'
