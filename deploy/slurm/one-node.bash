# A throwaway Slurm of one node and two CPUs, for the test beside this file. It must be started in
# namespaces of its own, where its ports are private and its daemons end with the test.

start_slurm() {
    local home=$1
    # The one name that resolves with no network.
    hostname localhost
    ip link set lo up
    # The resolver gives no IPv4 address while 127.0.0.1 is the only one configured.
    ip address add 127.0.0.2/8 dev lo

    mkdir -p "$home/state" "$home/spool"
    (umask 077 && head -c 128 /dev/urandom >"$home/munge.key")
    munged --force --key-file="$home/munge.key" --socket="$home/munge.socket" \
        --pid-file="$home/munge.pid" --log-file="$home/munge.log" --seed-file="$home/munge.seed"

    printf '%s\n' CgroupPlugin=cgroup/v1 CgroupAutomount=no >"$home/cgroup.conf"
    export SLURM_CONF=$home/slurm.conf
    cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$home/munge.socket,cred_expire=10
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
SlurmctldLogFile=$home/slurmctld.log
SlurmdLogFile=$home/slurmd.log
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/affinity
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 Sockets=1 CoresPerSocket=2 ThreadsPerCore=1 RealMemory=8192
PartitionName=main Nodes=localhost Default=YES
END
    slurmctld
    slurmd
}
