minor_changes:
  - tenant files - ``tenant_extends`` merges packages into a tenant, and ``tenant_user_rules`` gives services, groups and options
    to the users that match. ``examples/fleet`` shows both.
  - tenant files - UTF-16 is read. An error gives the file and the line, and a YAML error names its cause, such as a merge conflict
    or no-break spaces. A large file is read several times as fast.
  - tenant_problems - takes the path of a tenant file too.
bugfixes:
  - tenant files - a key that is given twice is refused, in ``tenant_src``, ``src`` and a fleet's folder. The last one won, so a lost
    ``-`` or a second ``tenant_users`` could delete a user, and Ansible's warning could print a password.
  - tenant files - a line that YAML folds into the text above it, a value that a comma cuts short, and an entry that is indented
    into another user's are refused. They were read with another meaning.
  - tenant files - text with damaged accents, and a value in curly quotes, are no longer written to the server.
  - tenant files - a value that YAML takes for a comment, an anchor or ``Null`` gets a warning. It vanished without a word.
  - tenant files - ``!unsafe '0123'`` stays text on ansible-core 2.19 and later.
  - fleet - ``tenant_revive`` in ``group_vars`` no longer beats a file's ``false``. With ``-e`` it still does.
  - tenant - beside ``tenant_src``, a variable that sets ``tenant_unlisted_users`` to ``keep``, or ``tenant_max_removals`` to 10,
    now holds the file back. It was taken for the role's default, and ignored.
