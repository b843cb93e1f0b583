pub fn run(_: super::args::Window) -> anyhow::Result<super::Verdict> {
    anyhow::bail!("no window")
}
