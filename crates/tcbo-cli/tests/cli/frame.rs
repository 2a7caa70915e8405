use crate::{fails, succeeds, tcbo};

#[test]
fn help_has_examples_and_completions_know_the_flags() {
    for command in ["", "trials", "sweep", "report", "completions"] {
        assert!(succeeds(tcbo(command).arg("--help")).contains("Examples:"), "{command}");
    }
    assert!(succeeds(&mut tcbo("completions bash")).contains("--init-std"));
}

#[test]
fn a_bad_code_path_is_bad_usage() {
    let message = fails(tcbo("trials --objective sphere").env("TCBO_SIMD", "mmx"), 2);
    assert!(message.contains("TCBO_SIMD is \"mmx\""), "{message}");
}

#[test]
fn closed_pipes_are_no_failure() {
    for arguments in ["completions zsh", "trials --objective sphere --runs 1 --steps 1"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = tcbo(arguments).stdout(writer.try_clone().unwrap()).stderr(writer).status();
        assert!(status.unwrap().success(), "{arguments}");
    }
}
