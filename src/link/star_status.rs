//! Star's status port, which is 9101 on the hardware. A client sends a request, gets the status frame twice, and is
//! disconnected.

use std::io;
use std::sync::Arc;
use std::time::Duration;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;
use tokio::sync::Semaphore;

use super::{LinkError, Listener, Network, accept_or_turn_away};
use crate::engine::EngineHandle;
use crate::spawn;

const MAX_CLIENTS: usize = 64;
/// A client is cut off this long after it connects.
const TIMEOUT: Duration = Duration::from_secs(5);
/// A request is this byte and 50 zeros.
const REQUEST: u8 = b'2';

pub fn listen(
    network: &Network,
    address: &str,
    engine: EngineHandle,
) -> Result<Listener, LinkError> {
    network.listen(address, |listener| async move {
        let permits = Arc::new(Semaphore::new(MAX_CLIENTS));
        loop {
            let client = accept_or_turn_away(&listener, &permits).await;
            let engine = engine.clone();
            spawn::task(async move {
                let _permit = client.permit;
                // A connection that breaks concerns only its own client.
                tokio::time::timeout(TIMEOUT, serve(client.stream, &engine))
                    .await
                    .ok();
            });
        }
    })
}

async fn serve(mut stream: TcpStream, engine: &EngineHandle) -> io::Result<()> {
    if stream.read_u8().await? == REQUEST
        && let Some(((), snapshot)) = engine.ask_async(|_| ()).await
        && snapshot.state.power
        && let Some(frame) = snapshot.state.star_status
    {
        engine.mark_frame_sent();
        stream.write_all(&frame.for_network().repeat(2)).await?;
    }
    stream.shutdown().await?;
    // Closing with the zeros unread would reset the connection, and the frames could be lost.
    tokio::io::copy(&mut stream, &mut tokio::io::sink()).await?;
    Ok(())
}
