"""The playbook demo, with a tenant file of one's own."""

from support.harness import other_customer


def test_a_rehearsal_takes_a_resellers_customer_and_leaves_the_real_passwords_alone(ansible, plain):
    ansible.write("north.yml", {"tenant_customer": {"parent": "NORTH"}, "tenant_first_passwords": "first.csv"})
    shop = {"tenant_extends": ["north.yml"], "tenant_customer": other_customer("SHOP"), "tenant_users": [{"name": "kim"}]}
    output = ansible.playbook("demo", "-e", f"tenant_src={ansible.write('shop.yml', shop)}")
    assert "The second run changed nothing." in output
    assert "Nobody will know the password" not in output
    assert (list(ansible.folder.glob("*first*")), plain.log) == ([], [])


def test_the_demo_and_a_resellers_customer_on_a_literal_server(ansible):
    shop = {"tenant_customer": other_customer("SHOP", parent="NORTH"), "tenant_services": [{"name": "HE"}]}
    for source in ([], ["-e", f"tenant_src={ansible.write('shop.yml', shop)}"]):
        assert "The second run changed nothing." in ansible.playbook("demo", "-e", "sandbox_dialect=literal", *source)
